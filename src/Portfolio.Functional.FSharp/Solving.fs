namespace Portfolio.Functional.FSharp

open System
open System.Collections.Generic

type private Contests = Portfolio.Functional.Opponents

/// Puts problems together, and steers them.
[<RequireQualifiedAccess>]
module Problem =
    /// A problem with any objective, such as Objective.Maximize.WithTarget 300.
    let create
        (objective: Objective)
        (family: Family<'T>)
        (distribution: Distribution<'T>)
        : Result<Problem<'T>, Failure> =
        Portfolio.Functional.Problem.Create(family, distribution, objective) |> toResult

    /// The greatest expected highest score.
    let maximize (family: Family<'T>) (distribution: Distribution<'T>) : Result<Problem<'T>, Failure> =
        create Objective.Maximize family distribution

    /// The least expected lowest score.
    let minimize (family: Family<'T>) (distribution: Distribution<'T>) : Result<Problem<'T>, Failure> =
        create Objective.Minimize family distribution

    /// Puts these elements in every solution.
    let lock (elements: seq<'T>) (problem: Problem<'T>) : Result<Problem<'T>, Failure> =
        problem.Lock elements |> toResult

    /// Keeps these elements out of every solution.
    let ban (elements: seq<'T>) (problem: Problem<'T>) : Result<Problem<'T>, Failure> = problem.Ban elements |> toResult

    /// Starts every portfolio with these solutions, which count toward k.
    let keep (solutions: seq<#seq<'T>>) (problem: Problem<'T>) : Result<Problem<'T>, Failure> =
        problem.Keep(nested solutions) |> toResult

    /// Starts every portfolio with entries that have their own locks and bans, which a solve completes together.
    let withEntries (entries: seq<Entry<'T>>) (problem: Problem<'T>) : Result<Problem<'T>, Failure> =
        problem.WithEntries entries |> toResult

    /// Starts every portfolio with these solutions. Those that are no longer allowed change as few elements as they can.
    let repair (solutions: seq<#seq<'T>>) (problem: Problem<'T>) : Result<Problem<'T>, Failure> =
        problem.Repair(nested solutions) |> toResult

    /// Searches from this portfolio too. Any of it may change, and the result is never clearly worse.
    let startFrom (portfolio: seq<#seq<'T>>) (problem: Problem<'T>) : Result<Problem<'T>, Failure> =
        problem.StartFrom(nested portfolio) |> toResult

    /// Searches from the portfolio that a pure function makes of k and a seed.
    let withStart (build: int -> Seed -> #seq<#seq<'T>>) (problem: Problem<'T>) : Result<Problem<'T>, Failure> =
        problem.WithStart(fun k seed -> nested (build k seed)) |> toResult

    /// Adds moves to the search: a pure function from a seed and a solution to a feasible neighbour.
    let withMoves (neighbour: Seed -> Solution<'T> -> #seq<'T>) (problem: Problem<'T>) : Result<Problem<'T>, Failure> =
        problem.WithMoves(fun solution seed -> neighbour seed solution :> seq<'T>)
        |> toResult

    /// Allows only solutions whose mean is within this share of the best mean.
    let within (share: float) (problem: Problem<'T>) : Result<Problem<'T>, Failure> = problem.Within share |> toResult

    /// Makes every solution keep these rules, which do not bind opponents.
    let require (rules: seq<Rule<'T>>) (problem: Problem<'T>) : Result<Problem<'T>, Failure> =
        problem.Require rules |> toResult

    /// The same family, objective and steering under other values.
    let withDistribution (distribution: Distribution<'T>) (problem: Problem<'T>) : Result<Problem<'T>, Failure> =
        problem.WithDistribution distribution |> toResult

    /// Plays for these prizes, first place first, against opponents who hold exactly these solutions.
    let againstRivals
        (prizes: seq<float>)
        (rivals: seq<#seq<'T>>)
        (problem: Problem<'T>)
        : Result<Problem<'T>, Failure> =
        Contests.AgainstRivals(problem, nested rivals, prizes) |> toResult

    /// Plays against opponents whose scores are final, each with as much of its solution as is known.
    let againstStandings
        (prizes: seq<float>)
        (rivals: seq<#seq<'T> * float>)
        (problem: Problem<'T>)
        : Result<Problem<'T>, Failure> =
        let listed =
            rivals |> Seq.map (fun (solution, score) -> struct (solution :> seq<'T>, score))

        Contests.AgainstStandings(problem, listed, prizes) |> toResult

    /// Plays against so many opponents who pick each element with this share, or else as the outcomes fall.
    let againstField
        (prizes: seq<float>)
        (opponents: int)
        (popularity: ('T -> float) option)
        (problem: Problem<'T>)
        : Result<Problem<'T>, Failure> =
        Contests.AgainstField(
            problem,
            opponents,
            popularity |> Option.map (fun share -> Func<'T, float> share) |> Option.toObj,
            prizes
        )
        |> toResult

    /// The same with these shares, where opponents' solutions also pass each test as often as its share says.
    let againstShapedField
        (prizes: seq<float>)
        (opponents: int)
        (popularity: 'T -> float)
        (features: seq<(IReadOnlyList<'T> -> bool) * float>)
        (problem: Problem<'T>)
        : Result<Problem<'T>, Failure> =
        let asFeature (holds: IReadOnlyList<'T> -> bool, share: float) =
            Portfolio.Functional.Feature<'T>(Func<IReadOnlyList<'T>, bool> holds, share)

        Contests.AgainstField(problem, opponents, popularity, prizes, Seq.map asFeature features)
        |> toResult

    /// The same contest, in which the best entry's prize or all the prizes make the value.
    let counting (counted: Counting) (problem: Problem<'T>) : Result<Problem<'T>, Failure> =
        Portfolio.Functional.Payouts.Counting(problem, counted) |> toResult

    /// What all the entries win, and with a fee for each, the profit.
    let payout
        (entryFee: float option)
        (seed: Seed)
        (portfolio: seq<#seq<'T>>)
        (problem: Problem<'T>)
        : Result<Payout, Failure> =
        Portfolio.Functional.Payouts.Of(problem, nested portfolio, seed, Option.toNullable entryFee)
        |> toResult

    /// Each entry's score, place and prize, once the rivals are known and the values are certain.
    let standings (portfolio: seq<#seq<'T>>) (problem: Problem<'T>) : Result<IReadOnlyList<Standing>, Failure> =
        Portfolio.Functional.Payouts.Standings(problem, nested portfolio) |> toResult

    /// Plays against so many opponents, each of whom picks by a pure function of a seed.
    let againstSampled
        (prizes: seq<float>)
        (opponents: int)
        (pick: Seed -> #seq<'T>)
        (problem: Problem<'T>)
        : Result<Problem<'T>, Failure> =
        Contests.AgainstSampled(problem, opponents, (fun seed -> pick seed :> seq<'T>), prizes)
        |> toResult

    /// One drawn field of opponents' solutions.
    let drawField (seed: Seed) (problem: Problem<'T>) : Result<SolutionPortfolio<'T>, Failure> =
        Contests.DrawField(problem, seed) |> toResult

    /// Puts no element in more than this share of the solutions, unless it is locked or has limits of its own.
    let limitExposure (most: float) (problem: Problem<'T>) : Result<Problem<'T>, Failure> =
        problem.LimitExposure most |> toResult

    /// Gives each of these elements a least share of the solutions, and a most unless the general limit should hold.
    let limitExposures (limits: seq<'T * float * float option>) (problem: Problem<'T>) : Result<Problem<'T>, Failure> =
        problem.LimitExposures(
            limits
            |> Seq.map (fun (element, least, most) -> struct (element, least, Option.toNullable most))
        )
        |> toResult

    /// Gives each solution at least so many elements that any other lacks.
    let requireDifference (elements: int) (problem: Problem<'T>) : Result<Problem<'T>, Failure> =
        problem.RequireDifference elements |> toResult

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
