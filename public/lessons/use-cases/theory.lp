% What is true on every day at the library.
reader(ann; ben).
book(atlas; novel).
reference_only(atlas).
