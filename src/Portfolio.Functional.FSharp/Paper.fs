namespace Portfolio.Functional.FSharp

open System.Collections.Generic

/// The first few disjoint greedy bases of a matroid.
type BasePrefix<'T> = Portfolio.Functional.BasePrefix<'T>

/// Probabilities known to lie in a multiple of a matroid's polytope.
type FractionalPoint<'T> = Portfolio.Functional.FractionalPoint<'T>

/// A way to trim samples to independent sets, with its proved balance.
type ContentionScheme<'T> = Portfolio.Functional.ContentionScheme<'T>

/// The paper's first step: keep only the likeliest elements.
[<RequireQualifiedAccess>]
module Filtering =
    /// The likeliest element, the likeliest two, and so on.
    let elementPrefixes (probability: 'T -> float) (elements: seq<'T>) : seq<IReadOnlyList<'T>> =
        Portfolio.Functional.Filtering.ElementPrefixes(elements, probability)

    /// The greedy base, the greedy base of what is left, and so on.
    let disjointBases (probability: 'T -> float) (matroid: Matroid<'T>) : seq<Solution<'T>> =
        Portfolio.Functional.Filtering.DisjointBases(matroid, probability)

    /// The first of the disjoint bases, the first two, and so on.
    let basePrefixes (probability: 'T -> float) (matroid: Matroid<'T>) : seq<BasePrefix<'T>> =
        Portfolio.Functional.Filtering.BasePrefixes(matroid, probability)

    /// A point of one's own, checked to lie in the scale times the polytope.
    let point (scale: float) (coordinate: 'T -> float) (matroid: Matroid<'T>) : Result<FractionalPoint<'T>, Failure> =
        Portfolio.Functional.FractionalPoint.Create(matroid, coordinate, scale)
        |> toResult

/// The paper's second step: sample sets from the filtered elements.
[<RequireQualifiedAccess>]
module Mixing =
    /// So many uniform draws with replacement, with duplicates dropped.
    let withReplacement (draws: int) (seed: Seed) (prefix: IReadOnlyList<'T>) : Solution<'T> =
        Portfolio.Functional.Mixing.WithReplacement(prefix, draws, seed)

    /// Each element independently, with its coordinate as probability.
    let independent (seed: Seed) (point: FractionalPoint<'T>) : Solution<'T> =
        Portfolio.Functional.Mixing.Independent(point, seed)

    /// Disjoint columns of elements that can replace each other, one from each base.
    let columns (prefix: BasePrefix<'T>) : IReadOnlyList<Solution<'T>> =
        Portfolio.Functional.Mixing.Columns prefix

    /// One uniform draw from each column.
    let onePerColumn (seed: Seed) (columns: seq<#IReadOnlyList<'T>>) : Solution<'T> =
        Portfolio.Functional.Mixing.OnePerColumn(columns |> Seq.map (fun column -> column :> IReadOnlyList<'T>), seed)

    /// Runs a sampler k times, each on its own child of the seed.
    let repeat (k: int) (seed: Seed) (sampler: Seed -> #seq<'T>) : SolutionPortfolio<'T> =
        Portfolio.Functional.Mixing.Repeat(k, (fun child -> sampler child :> seq<'T>), seed)

/// The paper's third step: make a sample independent.
[<RequireQualifiedAccess>]
module Contention =
    /// Greedy in the span order, of balance 1 - b.
    let spanOrder (seed: Seed) (point: FractionalPoint<'T>) : ContentionScheme<'T> =
        Portfolio.Functional.Contention.SpanOrder(point, seed)

    /// Greedy in a random one of so many orders, whose balance nears (1 - e^-b)/b.
    let mixtureOfOrders (rounds: int) (seed: Seed) (point: FractionalPoint<'T>) : ContentionScheme<'T> =
        Portfolio.Functional.Contention.MixtureOfOrders(point, seed, rounds)

    /// The scheme of best balance, for uniform and partition matroids only.
    let optimal (point: FractionalPoint<'T>) : Result<ContentionScheme<'T>, Failure> =
        Portfolio.Functional.Contention.Optimal point |> toResult

    /// A scheme of your own, from a pure function and the balance that you claim for it.
    let ofFunction
        (balance: float)
        (resolve: Seed -> Solution<'T> -> #seq<'T>)
        (point: FractionalPoint<'T>)
        : ContentionScheme<'T> =
        Portfolio.Functional.Contention.FromFunction(
            point,
            (fun sample seed -> resolve seed sample :> seq<'T>),
            balance
        )

    /// An independent subset of the sample.
    let resolve (scheme: ContentionScheme<'T>) (seed: Seed) (sample: seq<'T>) : Solution<'T> =
        scheme.Resolve(sample, seed)
