// The classes that this browser has joined or teaches.

export {};
