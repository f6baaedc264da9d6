// Package notebook remembers what the cells of one kernel have defined, and
// turns each new cell into a program.
//
// A notebook holds declarations, as text, and variables, as files. A variable of
// a plain cell is a package-level variable of each later program, so functions
// see it. A program restores the variables that it reaches, runs the cell's
// statements, and stores the variables again. Nothing changes here until it
// reports that it has finished.
//
// [Notebook.Plan] works on a draft, which is a copy of the notebook's state:
//
//  1. declare.go merges the cell's imports and declarations into the draft.
//  2. infer.go finds the type of each variable that the statements define. A
//     name that gets another type gets another slot in the program.
//  3. compose.go writes the whole notebook as one file, and checker.go checks its
//     types. Line directives tie all of it to the cells.
//  4. revise.go drops what the cell has outdated, and starts again if there is any.
//  5. reach.go chooses the parts that the cell needs, and program.go writes them
//     out with the calls of package scaffold around them.
//
// A value may hold more than its type shows: a function, a type in an interface,
// or a pointer such as io.EOF. Each of these has a link, which is the source that
// gives it to a later program. See links.go and closures.go.
package notebook
