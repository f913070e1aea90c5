// The course, and the exercise that is open.

export {};
