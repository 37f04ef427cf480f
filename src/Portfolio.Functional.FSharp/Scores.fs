namespace Portfolio.Functional.FSharp

open System
open System.Collections.Generic

/// Changes what a portfolio is worth. Start from Objective.Maximize or Objective.Minimize.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Objective =
    /// The chance that the best score reaches the target, or stays within it when minimising.
    let withTarget (target: float) (objective: Objective) : Objective = objective.WithTarget target

    /// The same objective with this added to every score.
    let withConstant (constant: float) (objective: Objective) : Objective = objective.WithConstant constant

    /// The mean of the worst share of the draws. A share of 0 is the worst scenario.
    let withTail (share: float) (objective: Objective) : Objective = objective.WithTail share

    /// How far the best score falls short of the best solution for each draw.
    let withRegret (regret: Regret) (objective: Objective) : Objective = objective.WithRegret regret

/// Makes spaces of solutions, for a score that need not be a sum.
[<RequireQualifiedAccess>]
module Space =
    /// Exactly these solutions, told apart by structural equality.
    let listed (solutions: seq<'Solution>) : Space<'Solution> =
        Portfolio.Functional.Space.Listed(solutions).WithComparer HashIdentity.Structural

    /// Whatever can be reached from a random start by random steps, told apart by structural equality.
    let searched (start: Seed -> 'Solution) (neighbour: Seed -> 'Solution -> 'Solution) : Space<'Solution> =
        let step =
            Func<'Solution, Seed, 'Solution>(fun solution seed -> neighbour seed solution)

        Portfolio.Functional.Space.Searched(Func<Seed, 'Solution> start, step).WithComparer HashIdentity.Structural

    /// A family's solutions, within its rules.
    let ofFamily (family: Family<'T>) : Space<Solution<'T>> = Portfolio.Functional.Space.Of family

    /// The same space, with its solutions told apart by this comparer.
    let withComparer (comparer: IEqualityComparer<'Solution>) (space: Space<'Solution>) : Space<'Solution> =
        space.WithComparer comparer

/// Problems with any score: making, steering, solving and valuing them.
[<RequireQualifiedAccess>]
module Scored =
    /// A problem on a table of equally likely scenarios.
    let onScenarios
        (objective: Objective)
        (scenarios: seq<'Scenario>)
        (score: 'Solution -> 'Scenario -> float)
        (space: Space<'Solution>)
        : Result<ScoredProblem<'Solution, 'Scenario>, Failure> =
        Portfolio.Functional.Problem.Scored(space, scenarios, Func<'Solution, 'Scenario, float> score, objective)
        |> toResult

    /// A problem on the draws of a simulator.
    let onSimulator
        (objective: Objective)
        (draw: Seed -> 'Scenario)
        (score: 'Solution -> 'Scenario -> float)
        (space: Space<'Solution>)
        : Result<ScoredProblem<'Solution, 'Scenario>, Failure> =
        Portfolio.Functional.Problem.Simulated(
            space,
            Func<Seed, 'Scenario> draw,
            Func<'Solution, 'Scenario, float> score,
            objective
        )
        |> toResult

    /// The same scenarios with these weights, on any scale.
    let withWeights
        (weights: seq<float>)
        (problem: ScoredProblem<'Solution, 'Scenario>)
        : Result<ScoredProblem<'Solution, 'Scenario>, Failure> =
        problem.WithWeights weights |> toResult

    /// Marks related scenarios, so that they are held out together.
    let groupedBy
        (group: 'Scenario -> 'Key)
        (problem: ScoredProblem<'Solution, 'Scenario>)
        : Result<ScoredProblem<'Solution, 'Scenario>, Failure> =
        // A key such as None is null to .NET, so each is wrapped.
        problem.GroupedBy(fun scenario -> [ group scenario ]) |> toResult

    /// Starts every portfolio with these solutions, which count toward k.
    let keep
        (solutions: seq<'Solution>)
        (problem: ScoredProblem<'Solution, 'Scenario>)
        : Result<ScoredProblem<'Solution, 'Scenario>, Failure> =
        problem.Keep solutions |> toResult

    /// Searches from this portfolio too. Any of it may change, and the result is never clearly worse.
    let startFrom
        (portfolio: seq<'Solution>)
        (problem: ScoredProblem<'Solution, 'Scenario>)
        : Result<ScoredProblem<'Solution, 'Scenario>, Failure> =
        problem.StartFrom portfolio |> toResult

    /// Searches from the portfolio that a pure function makes of k and a seed.
    let withStart
        (build: int -> Seed -> #seq<'Solution>)
        (problem: ScoredProblem<'Solution, 'Scenario>)
        : Result<ScoredProblem<'Solution, 'Scenario>, Failure> =
        problem.WithStart(fun k seed -> build k seed :> seq<'Solution>) |> toResult

    /// Adds moves to the space's own.
    let withMoves
        (neighbour: Seed -> 'Solution -> 'Solution)
        (problem: ScoredProblem<'Solution, 'Scenario>)
        : Result<ScoredProblem<'Solution, 'Scenario>, Failure> =
        problem.WithMoves(fun solution seed -> neighbour seed solution) |> toResult

    /// Allows only solutions whose mean is within this share of the best mean.
    let within
        (share: float)
        (problem: ScoredProblem<'Solution, 'Scenario>)
        : Result<ScoredProblem<'Solution, 'Scenario>, Failure> =
        problem.Within share |> toResult

    /// Values a portfolio and bounds all those of its size, with no search.
    let certify
        (seed: Seed)
        (problem: ScoredProblem<'Solution, 'Scenario>)
        (portfolio: seq<'Solution>)
        : Result<ScoredResult<'Solution>, Failure> =
        Portfolio.Functional.Solver.Certify(problem, portfolio, seed) |> toResult

    /// A result for each k from 1 to this, in about the time of two solves.
    let curve
        (options: SolveOptions)
        (upTo: int)
        (seed: Seed)
        (problem: ScoredProblem<'Solution, 'Scenario>)
        : Result<ScoredResult<'Solution> list, Failure> =
        Portfolio.Functional.Solver.Curve(problem, upTo, seed, options)
        |> toResult
        |> Result.map List.ofSeq

    /// Adds the best single solution for some weighted scenarios. If it is exact, the result has a certificate.
    let withBestResponse
        (exact: bool)
        (respond: ('Scenario * float) list -> 'Solution)
        (problem: ScoredProblem<'Solution, 'Scenario>)
        : ScoredProblem<'Solution, 'Scenario> =
        problem.WithBestResponse(
            (fun rows -> respond [ for struct (scenario, weight) in rows -> scenario, weight ]),
            exact
        )

    /// The k solutions whose best is worth most, until cancelled, and then the best so far.
    let solveUntil
        (cancellation: Threading.CancellationToken)
        (options: SolveOptions)
        (k: int)
        (seed: Seed)
        (problem: ScoredProblem<'Solution, 'Scenario>)
        : Result<ScoredResult<'Solution>, Failure> =
        Portfolio.Functional.Solver.Solve(problem, k, seed, options, cancellation)
        |> toResult

    /// The same to the end, with a chosen effort or limit on calls.
    let solveWith
        (options: SolveOptions)
        (k: int)
        (seed: Seed)
        (problem: ScoredProblem<'Solution, 'Scenario>)
        : Result<ScoredResult<'Solution>, Failure> =
        solveUntil Threading.CancellationToken.None options k seed problem

    /// The k solutions whose best is worth most.
    let solve
        (k: int)
        (seed: Seed)
        (problem: ScoredProblem<'Solution, 'Scenario>)
        : Result<ScoredResult<'Solution>, Failure> =
        solveWith SolveOptions.Default k seed problem

    /// A portfolio's value: exact on scenarios, and otherwise from fresh draws.
    let evaluate
        (seed: Seed)
        (problem: ScoredProblem<'Solution, 'Scenario>)
        (portfolio: seq<'Solution>)
        : Result<Estimate, Failure> =
        Portfolio.Functional.Estimator.Evaluate(problem, portfolio, seed) |> toResult

    /// What portfolios chosen this way are worth on scenarios that they have not seen, in so many folds or else five.
    let crossValidate
        (folds: int option)
        (options: SolveOptions)
        (k: int)
        (seed: Seed)
        (problem: ScoredProblem<'Solution, 'Scenario>)
        : Result<Portfolio.Functional.NewData, Failure> =
        Portfolio.Functional.CrossValidation.Run(problem, k, seed, Option.toNullable folds, options)
        |> toResult

    /// The value on new data for each k from 1 to this.
    let crossValidateCurve
        (folds: int option)
        (options: SolveOptions)
        (upTo: int)
        (seed: Seed)
        (problem: ScoredProblem<'Solution, 'Scenario>)
        : Result<Portfolio.Functional.NewData list, Failure> =
        Portfolio.Functional.CrossValidation.Curve(problem, upTo, seed, Option.toNullable folds, options)
        |> toResult
        |> Result.map List.ofSeq

    /// Puts these elements of a family in every solution.
    let lock
        (elements: seq<'T>)
        (problem: ScoredProblem<Solution<'T>, 'Scenario>)
        : Result<ScoredProblem<Solution<'T>, 'Scenario>, Failure> =
        Portfolio.Functional.ScoredProblems.Lock(problem, elements) |> toResult

    /// Keeps these elements of a family out of every solution.
    let ban
        (elements: seq<'T>)
        (problem: ScoredProblem<Solution<'T>, 'Scenario>)
        : Result<ScoredProblem<Solution<'T>, 'Scenario>, Failure> =
        Portfolio.Functional.ScoredProblems.Ban(problem, elements) |> toResult

    /// Puts no element of a family in more than this share of the solutions, unless it is locked.
    let limitExposure
        (most: float)
        (problem: ScoredProblem<Solution<'T>, 'Scenario>)
        : Result<ScoredProblem<Solution<'T>, 'Scenario>, Failure> =
        Portfolio.Functional.ScoredProblems.LimitExposure(problem, most) |> toResult

    /// Gives each of these elements a least share of the solutions, and a most unless the general limit should hold.
    let limitExposures
        (limits: seq<'T * float * float option>)
        (problem: ScoredProblem<Solution<'T>, 'Scenario>)
        : Result<ScoredProblem<Solution<'T>, 'Scenario>, Failure> =
        Portfolio.Functional.ScoredProblems.LimitExposures(
            problem,
            limits
            |> Seq.map (fun (element, least, most) -> struct (element, least, Option.toNullable most))
        )
        |> toResult

    /// Gives each solution at least so many elements of a family that any other lacks.
    let requireDifference
        (elements: int)
        (problem: ScoredProblem<Solution<'T>, 'Scenario>)
        : Result<ScoredProblem<Solution<'T>, 'Scenario>, Failure> =
        Portfolio.Functional.ScoredProblems.RequireDifference(problem, elements)
        |> toResult

    /// A solve as a lazy sequence of improving portfolios. Call Conclude on the last one that there is time for.
    let steps
        (options: SolveOptions)
        (k: int)
        (seed: Seed)
        (problem: ScoredProblem<'Solution, 'Scenario>)
        : Result<seq<Portfolio.Functional.PortfolioStep<ScoredResult<'Solution>>>, Failure> =
        Portfolio.Functional.Solver.Steps(problem, k, seed, options) |> toResult

    /// The proofs, starts and stages that a solve would try, in order.
    let plan
        (options: SolveOptions)
        (k: int)
        (problem: ScoredProblem<'Solution, 'Scenario>)
        : Result<Portfolio.Functional.PlanStep list, Failure> =
        Portfolio.Functional.Solver.Plan(problem, k, options)
        |> toResult
        |> Result.map List.ofSeq

    /// Every bound on portfolios of k solutions, tightest first.
    let bounds
        (k: int)
        (seed: Seed)
        (problem: ScoredProblem<'Solution, 'Scenario>)
        : Result<Portfolio.Functional.Bound list, Failure> =
        Portfolio.Functional.Bounds.All(problem, k, seed)
        |> toResult
        |> Result.map List.ofSeq

    /// How often each solution is the best, and how the value grows with their number.
    let profile
        (seed: Seed)
        (problem: ScoredProblem<'Solution, 'Scenario>)
        (portfolio: seq<'Solution>)
        : Result<Portfolio.Functional.Profile, Failure> =
        Portfolio.Functional.Estimator.Profile(problem, portfolio, seed) |> toResult
