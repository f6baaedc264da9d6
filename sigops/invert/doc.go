// Package invert recovers a path from its signature.
//
// [Invert] needs no options, and [Batch] runs it on all cores. Every [Method]
// returns the same [Result], whose verdict is judged from the signature alone.
// [FromSource] runs Lyons and Xu's procedure at levels too deep to store.
//
// Many paths may match one signature. [Result.Summary] says whether to trust this
// one, [Options.Examples] chooses among them, and [Options.Samples] draws others.
// [Options.Restore] gives the data from before a path's augmentations.
//
// An inverter sees only the signature, or a source of symmetrized sums, and what
// its caller states. A signature does not record where a path starts, how fast it
// moves, or a stroke that is exactly retraced, so none of these can come back.
//
// [Options.Time] and the letters of a word count from 1, and so do the channels and
// pieces that a message names. Indices into slices count from 0: the signatures of a
// batch, stages, pieces, and [Result.ResidualByLevel], whose entry 0 is level 1.
//
// Inputs are never changed. Unless a time budget is set, the same input gives the
// same result on every run, whatever the number of cores.
package invert
