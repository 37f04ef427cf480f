namespace Portfolio.Functional.FSharp

open System
open System.Collections.Generic

/// Says what portfolios are worth.
[<RequireQualifiedAccess>]
module Estimator =
    /// A portfolio's value: exact where that is affordable, and otherwise from draws.
    let evaluate (seed: Seed) (problem: Problem<'T>) (portfolio: seq<#seq<'T>>) : Result<Estimate, Failure> =
        Portfolio.Functional.Estimator.Evaluate(problem, nested portfolio, seed)
        |> toResult

    /// The same, with a chosen number of draws.
    let evaluateWith
        (draws: int64)
        (seed: Seed)
        (problem: Problem<'T>)
        (portfolio: seq<#seq<'T>>)
        : Result<Estimate, Failure> =
        Portfolio.Functional.Estimator.Evaluate(problem, nested portfolio, seed, Nullable draws)
        |> toResult

    /// A portfolio's value, which is found on fewer draws once the token is cancelled.
    let evaluateUntil
        (cancellation: Threading.CancellationToken)
        (seed: Seed)
        (problem: Problem<'T>)
        (portfolio: seq<#seq<'T>>)
        : Result<Estimate, Failure> =
        Portfolio.Functional.Estimator.Evaluate(problem, nested portfolio, seed, Nullable(), Nullable(), cancellation)
        |> toResult

    /// A portfolio's expected best score, whatever the objective is.
    let score (seed: Seed) (problem: Problem<'T>) (portfolio: seq<#seq<'T>>) : Result<Estimate, Failure> =
        Portfolio.Functional.Estimator.Score(problem, nested portfolio, seed)
        |> toResult

    /// The candidate of best estimated value, on common draws.
    let select
        (seed: Seed)
        (problem: Problem<'T>)
        (candidates: seq<#seq<#seq<'T>>>)
        : Result<SolutionPortfolio<'T>, Failure> =
        Portfolio.Functional.Estimator.Select(problem, candidates |> Seq.map nested, seed)
        |> toResult

    /// How often each solution is the best, and how the value grows with their number.
    let profile
        (seed: Seed)
        (problem: Problem<'T>)
        (portfolio: seq<#seq<'T>>)
        : Result<Portfolio.Functional.Profile, Failure> =
        Portfolio.Functional.Estimator.Profile(problem, nested portfolio, seed)
        |> toResult

    /// The score that each solution stays under with this probability.
    let quantiles
        (probability: float)
        (seed: Seed)
        (problem: Problem<'T>)
        (portfolio: seq<#seq<'T>>)
        : Result<float list, Failure> =
        Portfolio.Functional.Estimator.Quantiles(problem, nested portfolio, probability, seed)
        |> toResult
        |> Result.map List.ofSeq

    /// Each solution's position, from 0, and its score under known values, best first.
    let pick (sense: Sense) (value: 'T -> float) (portfolio: seq<#seq<'T>>) : (int * float) list =
        [
            for ranked in Portfolio.Functional.Estimator.Pick(nested portfolio, value, sense) ->
                ranked.Index, ranked.Score
        ]

    /// The same in the portfolio's own sense, which a solve or a saved file gave it.
    let rank (value: 'T -> float) (portfolio: SolutionPortfolio<'T>) : (int * float) list =
        pick portfolio.Sense value portfolio

/// Reads portfolios.
[<RequireQualifiedAccess>]
module SolutionPortfolio =
    /// The solutions as lists, which F# prints in full and can match on.
    let toLists (portfolio: SolutionPortfolio<'T>) : 'T list list =
        [ for solution in portfolio -> List.ofSeq solution ]

/// Picks the best of some saved solutions, with no allocation.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Ranker =
    /// Lays a portfolio out, given where each element's value will be in the array of values.
    let create (sense: Sense) (position: 'T -> int) (portfolio: seq<#seq<'T>>) : Ranker =
        Portfolio.Functional.Ranker.Create(nested portfolio, position, sense)

    /// The same in the portfolio's own sense, which a solve or a saved file gave it.
    let ofPortfolio (position: 'T -> int) (portfolio: SolutionPortfolio<'T>) : Ranker =
        create portfolio.Sense position portfolio

    /// The best solution's position, from 0, and its score.
    let best (values: float array) (ranker: Ranker) : struct (int * float) =
        let ranked = ranker.Best(ReadOnlySpan values)
        struct (ranked.Index, ranked.Score)
