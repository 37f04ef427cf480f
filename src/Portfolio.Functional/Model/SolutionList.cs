// Inside the core, an element is its position, a set is a sorted array of positions, and a SolutionList is a list of those.
// Nobody changes these arrays once they are shared.
global using Portfolio.Functional.Solvers;
global using SolutionList = int[][];
