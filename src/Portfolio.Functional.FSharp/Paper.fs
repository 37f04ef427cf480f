namespace Portfolio.Functional.FSharp

open System.Collections.Generic

/// The first few disjoint greedy bases of a matroid.
type BasePrefix<'T> = Portfolio.Functional.BasePrefix<'T>

/// Probabilities known to lie in a multiple of a matroid's polytope.
type FractionalPoint<'T> = Portfolio.Functional.FractionalPoint<'T>

/// A way to trim samples to independent sets, with its proved balance.
type ContentionScheme<'T> = Portfolio.Functional.ContentionScheme<'T>

/// The elements that a filter kept, with their matroid and the point to sample them by.
type PaperPrefix<'T> = Portfolio.Functional.PaperPrefix<'T>

/// The filter, mixer, scheme and selection of the paper's method.
type PaperParts<'T> = Portfolio.Functional.PaperParts<'T>

/// One portfolio that the paper's method tried, with its prefix and its value.
type PaperCandidate<'T> = Portfolio.Functional.PaperCandidate<'T>

/// Every candidate of the paper's method, and the winner.
type PaperRun<'T> = Portfolio.Functional.PaperRun<'T>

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

    /// The paper's filter: prefixes of elements on a uniform matroid, and of bases on any other.
    let prefixes (probability: 'T -> float) (matroid: Matroid<'T>) : seq<IReadOnlyList<'T>> =
        Portfolio.Functional.Filtering.Prefixes(matroid, probability)

    /// Any of a matroid's elements as a mixer takes them, to be sampled at this scale.
    let prefix (scale: float) (elements: seq<'T>) (matroid: Matroid<'T>) : PaperPrefix<'T> =
        Portfolio.Functional.Filtering.Prefix(matroid, elements, scale)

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

    /// Algorithm 1's mixer: k samples, each of as many draws as the rank.
    let byReplacement (k: int) (seed: Seed) (prefix: PaperPrefix<'T>) : SolutionPortfolio<'T> =
        Portfolio.Functional.Mixing.ByReplacement(prefix, k, seed)

    /// The mixer for any matroid: k samples that take each element independently.
    let byCoins (k: int) (seed: Seed) (prefix: PaperPrefix<'T>) : SolutionPortfolio<'T> =
        Portfolio.Functional.Mixing.ByCoins(prefix, k, seed)

    /// A mixer of k samples, each with one draw from each column.
    let byColumns (k: int) (seed: Seed) (prefix: PaperPrefix<'T>) : SolutionPortfolio<'T> =
        Portfolio.Functional.Mixing.ByColumns(prefix, k, seed)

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

    /// The scheme of the paper's method, with a proved balance of at least 1/4 at any size.
    let balanced (seed: Seed) (point: FractionalPoint<'T>) : ContentionScheme<'T> =
        Portfolio.Functional.Contention.Balanced(point, seed)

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

/// The paper's method, with any of its parts replaced.
[<RequireQualifiedAccess>]
module Paper =
    /// The paper's own parts.
    let parts<'T> : PaperParts<'T> = PaperParts<'T>()

    /// From the probabilities and the matroid, the sets of elements to try.
    let withFilter (filter: ('T -> float) -> Matroid<'T> -> #seq<#seq<'T>>) (parts: PaperParts<'T>) : PaperParts<'T> =
        parts.WithFilter(fun matroid probability -> nested (filter probability.Invoke matroid))

    /// From k, a seed and a prefix, k samples of the prefix.
    let withMixer (mixer: int -> Seed -> PaperPrefix<'T> -> #seq<#seq<'T>>) (parts: PaperParts<'T>) : PaperParts<'T> =
        parts.WithMixer(fun prefix k seed -> nested (mixer k seed prefix))

    /// The scheme for a prefix's point, which trims the samples that are not independent.
    let withScheme
        (scheme: Seed -> FractionalPoint<'T> -> ContentionScheme<'T>)
        (parts: PaperParts<'T>)
        : PaperParts<'T> =
        parts.WithScheme(fun point seed -> scheme seed point)

    /// The winner's position, from 0, among the candidates' portfolios.
    let withSelection (selection: Seed -> SolutionPortfolio<'T> list -> int) (parts: PaperParts<'T>) : PaperParts<'T> =
        parts.WithSelection(fun portfolios seed -> selection seed (List.ofSeq portfolios))

    /// Samples at this share of the full rate.
    let withScale (scale: float) (parts: PaperParts<'T>) : PaperParts<'T> = parts.WithScale scale

    /// Filters, mixes, trims and selects, and gives every candidate with its value.
    let run (parts: PaperParts<'T>) (k: int) (seed: Seed) (problem: Problem<'T>) : Result<PaperRun<'T>, Failure> =
        Portfolio.Functional.Paper.Run(problem, k, seed, parts) |> toResult
