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
