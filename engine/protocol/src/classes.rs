//! What the page and the server say of a class.
