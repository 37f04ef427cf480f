// Inside the core, an element is its position, a solution is a sorted array of positions, and a portfolio is a list of
// those. Nobody changes these arrays once they are shared.
global using SolutionList = int[][];
