namespace Portfolio.Functional.FSharp

open System.Collections.Generic

type private Matroids = Portfolio.Functional.Matroid
type private Families = Portfolio.Functional.Family

/// Builds matroids over distinct elements, and asks about them. A query throws on an element that the matroid lacks.
[<RequireQualifiedAccess>]
module Matroid =
    /// Any set of at most so many elements.
    let uniform (size: int) (elements: seq<'T>) : Result<Matroid<'T>, Failure> =
        Matroids.Uniform(elements, size) |> toResult

    /// At most a capacity from each group.
    let partition (group: 'T -> 'Group) (capacity: 'Group -> int) (elements: seq<'T>) : Result<Matroid<'T>, Failure> =
        Matroids.Partition(elements, (fun element -> Key(group element)), (fun (Key key) -> capacity key))
        |> toResult

    /// At most a capacity from each of several sets, any two of which are disjoint or nested.
    let laminar (limits: seq<#seq<'T> * int>) (elements: seq<'T>) : Result<Matroid<'T>, Failure> =
        Matroids.Laminar(elements, limits |> Seq.map (fun (set, capacity) -> struct (set :> seq<'T>, capacity)))
        |> toResult

    /// The forests of a graph, given each edge's two ends.
    let graphic (ends: 'T -> 'Vertex * 'Vertex) (edges: seq<'T>) : Result<Matroid<'T>, Failure> =
        Matroids.Graphic(edges, (fun edge -> Key(fst (ends edge))), (fun edge -> Key(snd (ends edge))))
        |> toResult

    /// The sets whose elements can each take a different one of their slots.
    let transversal (slots: 'T -> #seq<'Slot>) (elements: seq<'T>) : Result<Matroid<'T>, Failure> =
        Matroids.Transversal(elements, fun element -> Seq.map Key (slots element))
        |> toResult

    /// The sets whose vectors are linearly independent modulo a prime.
    let linear (prime: int) (vector: 'T -> #seq<int>) (elements: seq<'T>) : Result<Matroid<'T>, Failure> =
        Matroids.Linear(elements, (fun element -> vector element :> seq<int>), prime)
        |> toResult

    /// The subsets of the listed bases, which are checked against the exchange axiom.
    let ofBases (bases: seq<#seq<'T>>) (elements: seq<'T>) : Result<Matroid<'T>, Failure> =
        Matroids.FromBases(elements, nested bases) |> toResult

    /// A matroid from a pure test of independence, whose axioms are taken on trust.
    let ofIndependence (isIndependent: 'T list -> bool) (elements: seq<'T>) : Result<Matroid<'T>, Failure> =
        Matroids.FromIndependence(elements, fun (set: IReadOnlyList<'T>) -> isIndependent (List.ofSeq set))
        |> toResult

    /// A counterexample to the axioms. None is a proof for up to 14 elements, and evidence beyond.
    let findViolation
        (seed: Seed)
        (isIndependent: 'T list -> bool)
        (elements: seq<'T>)
        : Portfolio.Functional.AxiomViolation<'T> option =
        Portfolio.Functional.MatroidAxioms.FindViolation(
            elements,
            (fun (set: IReadOnlyList<'T>) -> isIndependent (List.ofSeq set)),
            seed
        )
        |> Seq.tryHead

    /// The base of greatest weight.
    let greedyBase (weight: 'T -> float) (matroid: Matroid<'T>) : Solution<'T> = matroid.GreedyBase weight

    /// The matroid whose bases are the complements of this one's.
    let dual (matroid: Matroid<'T>) : Matroid<'T> = matroid.Dual()

    /// The family of bases alone.
    let bases (matroid: Matroid<'T>) : Family<'T> = matroid.Bases()

    /// An independent set from each of two matroids that share no element.
    let directSum (second: Matroid<'T>) (first: Matroid<'T>) : Result<Matroid<'T>, Failure> =
        first.DirectSum second |> toResult

    /// The point as weighted independent sets, or else a set whose coordinates sum to more than its rank.
    let decompose (point: 'T -> float) (matroid: Matroid<'T>) : Result<(Solution<'T> * float) list, Solution<'T>> =
        Portfolio.Functional.Polytope.Decompose(matroid, point)
        |> toResult
        |> Result.map (fun parts -> [ for struct (set, weight) in parts -> set, weight ])

/// Builds the families that are not matroids.
[<RequireQualifiedAccess>]
module Family =
    /// Exactly the listed solutions.
    let list (solutions: seq<#seq<'T>>) : Result<Family<'T>, Failure> =
        Families.List(nested solutions) |> toResult

    /// The sets whose total cost is within the budget.
    let knapsack (budget: float) (cost: 'T -> float) (elements: seq<'T>) : Result<Family<'T>, Failure> =
        Families.Knapsack(elements, cost, budget) |> toResult

    /// One fitting element in every slot, within a budget, which may be infinity.
    let lineup
        (slots: seq<'Slot>)
        (fits: 'T -> 'Slot -> bool)
        (budget: float)
        (cost: 'T -> float)
        (elements: seq<'T>)
        : Result<Family<'T>, Failure> =
        Families.Lineup(elements, slots, (fun element slot -> fits element slot), cost, budget)
        |> toResult

    let private paths undirected (origin: 'Vertex) destination ends (arcs: seq<'T>) =
        Families.Route(
            arcs,
            (fun arc -> Key(fst (ends arc))),
            (fun arc -> Key(snd (ends arc))),
            Key origin,
            Key destination,
            undirected
        )
        |> toResult

    /// The simple paths along arcs, each given as its tail and head. Routes are minimised.
    let route
        (origin: 'Vertex)
        (destination: 'Vertex)
        (ends: 'T -> 'Vertex * 'Vertex)
        (arcs: seq<'T>)
        : Result<Family<'T>, Failure> =
        paths false origin destination ends arcs

    /// The same, when an edge may be taken either way.
    let undirectedRoute
        (origin: 'Vertex)
        (destination: 'Vertex)
        (ends: 'T -> 'Vertex * 'Vertex)
        (edges: seq<'T>)
        : Result<Family<'T>, Failure> =
        paths true origin destination ends edges

    /// One outcome of every match.
    let pool (matchOf: 'T -> 'Match) (outcomes: seq<'T>) : Result<Family<'T>, Failure> =
        Families.Pool(outcomes, (fun outcome -> Key(matchOf outcome))) |> toResult

    /// The consistent brackets of teams in bracket order. An element is a team and a round, from 1, that it wins.
    let bracket (teams: seq<'Team>) : Result<Family<'Team * int>, Failure> =
        Families.Bracket(teams, fun team round -> team, round) |> toResult

    /// A family known only by a pure, exact function from weights of either sign to the heaviest solution.
    let ofOracle (best: ('T -> float) -> #seq<'T>) (elements: seq<'T>) : Result<Family<'T>, Failure> =
        Families.FromOracle(elements, fun (weight: System.Func<'T, float>) -> best weight.Invoke :> seq<'T>)
        |> toResult

    /// A family known by a function that finds a good solution, and maybe not the best. A result has no certificate.
    let ofHeuristic (good: ('T -> float) -> #seq<'T>) (elements: seq<'T>) : Result<Family<'T>, Failure> =
        Families.FromHeuristic(elements, fun (weight: System.Func<'T, float>) -> good weight.Invoke :> seq<'T>)
        |> toResult

    /// A family known by an exact function that is never given a negative weight, such as Dijkstra's algorithm.
    let ofNonNegativeOracle
        (sense: Sense)
        (best: ('T -> float) -> #seq<'T>)
        (elements: seq<'T>)
        : Result<Family<'T>, Failure> =
        Families.FromNonNegativeOracle(
            elements,
            sense,
            fun (weight: System.Func<'T, float>) -> best weight.Invoke :> seq<'T>
        )
        |> toResult

    /// The family's solutions that keep these rules.
    let require (rules: seq<Rule<'T>>) (family: Family<'T>) : Result<Family<'T>, Failure> =
        Portfolio.Functional.Rule.Require(family, rules) |> toResult

    /// The solution of greatest total weight.
    let best (weight: 'T -> float) (family: Family<'T>) : Solution<'T> = family.Best weight

    /// The elements as a solution, or the reason that they are none.
    let check (elements: seq<'T>) (family: Family<'T>) : Result<Solution<'T>, Failure> =
        family.Check elements |> toResult
