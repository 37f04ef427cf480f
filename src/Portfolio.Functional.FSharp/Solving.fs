namespace Portfolio.Functional.FSharp

open System
open System.Collections.Generic

/// Changes one choice of a solve. Start from Options.usual.
[<RequireQualifiedAccess>]
module Options =
    // F# cannot write "with" on a C# record, so each choice is carried over by name.
    let private copy (method, effort, threads, oracle, score, sampler, certify) (options: SolveOptions) =
        SolveOptions(
            Method = defaultArg method options.Method,
            Effort = defaultArg effort options.Effort,
            Threads = defaultArg threads options.Threads,
            OracleCalls = defaultArg oracle options.OracleCalls,
            ScoreCalls = defaultArg score options.ScoreCalls,
            SamplerCalls = defaultArg sampler options.SamplerCalls,
            Certify = defaultArg certify options.Certify
        )

    /// The automatic method at normal effort, on all cores.
    let usual: SolveOptions = SolveOptions.Default

    /// How the portfolio is chosen.
    let withMethod (method: Method) (options: SolveOptions) : SolveOptions =
        copy (Some method, None, None, None, None, None, None) options

    /// How much the automatic method searches.
    let withEffort (effort: Effort) (options: SolveOptions) : SolveOptions =
        copy (None, Some effort, None, None, None, None, None) options

    /// The most threads to use.
    let withThreads (threads: int) (options: SolveOptions) : SolveOptions =
        copy (None, None, Some(Nullable threads), None, None, None, None) options

    /// The most calls to your oracle.
    let withOracleCalls (calls: int) (options: SolveOptions) : SolveOptions =
        copy (None, None, None, Some(Nullable calls), None, None, None) options

    /// The most calls to your score.
    let withScoreCalls (calls: int64) (options: SolveOptions) : SolveOptions =
        copy (None, None, None, None, Some(Nullable calls), None, None) options

    /// The most calls to your sampler.
    let withSamplerCalls (calls: int64) (options: SolveOptions) : SolveOptions =
        copy (None, None, None, None, None, Some(Nullable calls), None) options

    /// After the search, tightens the bound until this share of the gain is certified, or no more can be.
    let withCertify (share: float) (options: SolveOptions) : SolveOptions =
        copy (None, None, None, None, None, None, Some(Nullable share)) options

/// Chooses portfolios.
[<RequireQualifiedAccess>]
module Solver =
    /// Values a portfolio and bounds all those of its size, with no search.
    let certify (seed: Seed) (problem: Problem<'T>) (portfolio: seq<#seq<'T>>) : Result<SolveResult<'T>, Failure> =
        Portfolio.Functional.Solver.Certify(problem, nested portfolio, seed) |> toResult

    /// A result for each k from 1 to this, in about the time of two solves.
    let curve
        (options: SolveOptions)
        (upTo: int)
        (seed: Seed)
        (problem: Problem<'T>)
        : Result<SolveResult<'T> list, Failure> =
        Portfolio.Functional.Solver.Curve(problem, upTo, seed, options)
        |> toResult
        |> Result.map List.ofSeq

    /// The k solutions whose best is worth most, by a chosen method and effort.
    let solveWith
        (options: SolveOptions)
        (k: int)
        (seed: Seed)
        (problem: Problem<'T>)
        : Result<SolveResult<'T>, Failure> =
        Portfolio.Functional.Solver.Solve(problem, k, seed, options) |> toResult

    /// The k solutions whose best is worth most.
    let solve (k: int) (seed: Seed) (problem: Problem<'T>) : Result<SolveResult<'T>, Failure> =
        solveWith SolveOptions.Default k seed problem

    /// The same until cancelled, and then the best so far.
    let solveUntil
        (cancellation: Threading.CancellationToken)
        (options: SolveOptions)
        (k: int)
        (seed: Seed)
        (problem: Problem<'T>)
        : Result<SolveResult<'T>, Failure> =
        Portfolio.Functional.Solver.Solve(problem, k, seed, options, cancellation)
        |> toResult

    /// A solve as a lazy sequence of improving portfolios. Call Conclude on the last one that there is time for.
    let steps
        (options: SolveOptions)
        (k: int)
        (seed: Seed)
        (problem: Problem<'T>)
        : Result<seq<SolveStep<'T>>, Failure> =
        Portfolio.Functional.Solver.Steps(problem, k, seed, options) |> toResult

    /// The proofs, starts and stages that a solve would try, in order.
    let plan (options: SolveOptions) (k: int) (problem: Problem<'T>) : Result<PlanStep list, Failure> =
        Portfolio.Functional.Solver.Plan(problem, k, options)
        |> toResult
        |> Result.map List.ofSeq

    /// Every bound on portfolios of k solutions, tightest first.
    let bounds (k: int) (seed: Seed) (problem: Problem<'T>) : Result<Bound list, Failure> =
        Portfolio.Functional.Bounds.All(problem, k, seed)
        |> toResult
        |> Result.map List.ofSeq

    /// The share of the possible gain over a single solution that a result is certified to have, if it has a proved bound.
    let certifiedGain (solved: Portfolio.Functional.PortfolioResult) : float option =
        Option.ofNullable solved.CertifiedGain

    /// The share of the best possible value that a result is certified to have, where a ratio means something.
    let certifiedRatio (solved: Portfolio.Functional.PortfolioResult) : float option =
        Option.ofNullable solved.CertifiedRatio

    /// A result without its problem, which System.Text.Json writes and reads.
    let toSaved (solved: Portfolio.Functional.SolveResult<'T>) : Portfolio.Functional.SavedResult<'T> =
        Portfolio.Functional.SavedResult.ToSaved solved

    /// The value on new data for each k from 1 to this.
    let crossValidateCurve
        (folds: int option)
        (options: SolveOptions)
        (upTo: int)
        (seed: Seed)
        (problem: Problem<'T>)
        : Result<Portfolio.Functional.NewData list, Failure> =
        Portfolio.Functional.CrossValidation.Curve(problem, upTo, seed, Option.toNullable folds, options)
        |> toResult
        |> Result.map List.ofSeq

    /// What portfolios chosen this way are worth on scenarios that they have not seen, in so many folds or else the usual number.
    let crossValidate
        (folds: int option)
        (options: SolveOptions)
        (k: int)
        (seed: Seed)
        (problem: Problem<'T>)
        : Result<Portfolio.Functional.NewData, Failure> =
        Portfolio.Functional.CrossValidation.Run(problem, k, seed, Option.toNullable folds, options)
        |> toResult
