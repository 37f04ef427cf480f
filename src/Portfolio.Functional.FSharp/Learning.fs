namespace Portfolio.Functional.FSharp

open System.Collections.Generic

/// One thing that is known of a task beforehand: a number, a category or a blank.
type FeatureValue = Portfolio.Functional.Learning.FeatureValue

/// What was known of each past scenario beforehand.
type FeatureTable = Portfolio.Functional.Learning.FeatureTable

/// How long each solver took on past tasks, and the time that a new task may have.
type RunTimes<'T> = Portfolio.Functional.Learning.RunTimes<'T>

/// Solvers that share one core, in running order.
type Schedule<'T> = Portfolio.Functional.Learning.Schedule<'T>

/// A schedule's mean cost, and the share of the tasks that it solves.
type ScheduleValue = Portfolio.Functional.Learning.ScheduleValue

/// A function from a task's features to its portfolio or its schedule.
type Policy<'Plan> = Portfolio.Functional.Learning.Policy<'Plan>

/// What learning from features is worth on scenarios that played no part in it.
type PolicyValue = Portfolio.Functional.Learning.PolicyValue

/// Makes the value of one feature.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module FeatureValue =
    /// A number, of which only the order matters. NaN is a blank.
    let number (value: float) : FeatureValue = FeatureValue.FromDouble value

    /// A category.
    let category (name: string) : FeatureValue = FeatureValue.FromString name

    /// Nothing is known.
    let blank: FeatureValue = FeatureValue.Blank

/// Makes tables of features, with a row for each scenario.
[<RequireQualifiedAccess>]
module Features =
    /// Rows of equal length. Apart from blanks, a column is all numbers or all categories.
    let ofRows (rows: seq<#seq<FeatureValue>>) : Result<FeatureTable, Failure> =
        FeatureTable.Create(nested rows) |> toResult

    /// Rows of numbers, with nan for a blank.
    let ofNumbers (rows: seq<#seq<float>>) : Result<FeatureTable, Failure> =
        FeatureTable.OfNumbers(nested rows) |> toResult

    /// For a schedule: the seconds that each task's features took.
    let withSeconds (seconds: seq<float>) (features: FeatureTable) : Result<FeatureTable, Failure> =
        features.WithSeconds seconds |> toResult

    /// Your own function from a task's features to a factor for each past scenario's weight, in place of the trees.
    let weighedBy (weigh: FeatureValue list -> #seq<float>) (features: FeatureTable) : FeatureTable =
        features.WeighedBy(fun task -> weigh (List.ofSeq task) :> seq<float>)

/// Makes tables of run times.
[<RequireQualifiedAccess>]
module RunTimes =
    /// For each task, each solver's seconds, with nan for a failure. An unsolved task costs ten times the cut-off.
    let create (cutoff: float) (solvers: seq<'T>) (times: seq<#seq<float>>) : Result<RunTimes<'T>, Failure> =
        Portfolio.Functional.Learning.RunTimes.Create(solvers, nested times, cutoff)
        |> toResult

    /// The same, with what an unsolved task costs.
    let createPriced
        (failed: float)
        (cutoff: float)
        (solvers: seq<'T>)
        (times: seq<#seq<float>>)
        : Result<RunTimes<'T>, Failure> =
        Portfolio.Functional.Learning.RunTimes.Create(solvers, nested times, cutoff, failed)
        |> toResult

    /// A weight for each task.
    let withWeights (weights: seq<float>) (runs: RunTimes<'T>) : Result<RunTimes<'T>, Failure> =
        runs.WithWeights weights |> toResult

    /// A key for each task. Those with equal keys are held out together.
    let groupedBy (groups: seq<'Key>) (runs: RunTimes<'T>) : Result<RunTimes<'T>, Failure> =
        runs.GroupedBy groups |> toResult

    /// Leaves these solvers out.
    let ban (solvers: seq<'T>) (runs: RunTimes<'T>) : Result<RunTimes<'T>, Failure> = runs.Ban solvers |> toResult

/// Chooses and values schedules.
[<RequireQualifiedAccess>]
module Schedule =
    /// Solvers with their seconds, in running order.
    let ofSeq (turns: seq<'T * float>) : Schedule<'T> =
        Schedule<'T>(
            turns
            |> Seq.map (fun (solver, seconds) -> Portfolio.Functional.Learning.Turn(solver, seconds))
        )

    /// Its solvers with their seconds, in running order.
    let toList (schedule: Schedule<'T>) : ('T * float) list =
        [ for turn in schedule -> turn.Solver, turn.Seconds ]

    /// A schedule for a task of which nothing is known, of at most so many solvers if that is given.
    let solve (most: int option) (runs: RunTimes<'T>) : Result<Schedule<'T>, Failure> =
        Portfolio.Functional.Learning.Scheduler.Solve(runs, Option.toNullable most)
        |> toResult

    /// Plays it on every task.
    let evaluate (runs: RunTimes<'T>) (schedule: Schedule<'T>) : Result<ScheduleValue, Failure> =
        Portfolio.Functional.Learning.Scheduler.Evaluate(runs, schedule) |> toResult

    /// Which turn solves a task on which the solvers take these times, from 0, and when.
    let play (time: 'T -> float) (schedule: Schedule<'T>) : (int * float) option =
        schedule.Play(fun solver -> time solver)
        |> Option.ofNullable
        |> Option.map (fun (struct (turn, seconds)) -> turn, seconds)

    /// What schedules chosen this way cost on tasks that they have not seen, in so many folds or else five.
    let crossValidate
        (folds: int option)
        (most: int option)
        (seed: Seed)
        (runs: RunTimes<'T>)
        : Result<Portfolio.Functional.NewData, Failure> =
        Portfolio.Functional.Learning.Scheduler.CrossValidate(
            runs,
            seed,
            Option.toNullable most,
            Option.toNullable folds
        )
        |> toResult

/// Learns a portfolio or a schedule for each task from its features.
[<RequireQualifiedAccess>]
module Policy =
    /// A policy of k solutions for a problem on a table of scenarios.
    let fit
        (options: SolveOptions)
        (k: int)
        (features: FeatureTable)
        (seed: Seed)
        (problem: Problem<'T>)
        : Result<Policy<SolutionPortfolio<'T>>, Failure> =
        Portfolio.Functional.Learning.Policy.Fit(problem, k, features, seed, options)
        |> toResult

    /// The same for a problem with any score.
    let fitScored
        (options: SolveOptions)
        (k: int)
        (features: FeatureTable)
        (seed: Seed)
        (problem: ScoredProblem<'Solution, 'Scenario>)
        : Result<Policy<IReadOnlyList<'Solution>>, Failure> =
        Portfolio.Functional.Learning.Policy.Fit(problem, k, features, seed, options)
        |> toResult

    /// A policy of schedules, each of at most so many solvers if that is given.
    let fitSchedules
        (most: int option)
        (features: FeatureTable)
        (seed: Seed)
        (runs: RunTimes<'T>)
        : Result<Policy<Schedule<'T>>, Failure> =
        Portfolio.Functional.Learning.Policy.Fit(runs, features, seed, Option.toNullable most)
        |> toResult

    /// The plan for a task.
    let forTask (features: seq<FeatureValue>) (policy: Policy<'Plan>) : Result<'Plan, Failure> =
        policy.For features |> toResult

    /// The schedule for a task whose features took so many seconds.
    let forTaskAfter
        (seconds: float)
        (features: seq<FeatureValue>)
        (policy: Policy<Schedule<'T>>)
        : Result<Schedule<'T>, Failure> =
        policy.For(features, seconds) |> toResult

    /// The plans for many tasks, in order.
    let forEach (tasks: FeatureTable) (policy: Policy<'Plan>) : Result<'Plan list, Failure> =
        policy.ForEach tasks |> toResult |> Result.map List.ofSeq

    /// The share that each past scenario has in a task's plan.
    let weights (features: seq<FeatureValue>) (policy: Policy<'Plan>) : Result<float list, Failure> =
        policy.Weights features |> toResult |> Result.map List.ofSeq

    /// What such policies are worth on scenarios that they have not seen, in so many folds or else five.
    let crossValidate
        (folds: int option)
        (options: SolveOptions)
        (k: int)
        (features: FeatureTable)
        (seed: Seed)
        (problem: Problem<'T>)
        : Result<PolicyValue, Failure> =
        Portfolio.Functional.Learning.Policy.CrossValidate(problem, k, features, seed, Option.toNullable folds, options)
        |> toResult

    /// The same for a problem with any score.
    let crossValidateScored
        (folds: int option)
        (options: SolveOptions)
        (k: int)
        (features: FeatureTable)
        (seed: Seed)
        (problem: ScoredProblem<'Solution, 'Scenario>)
        : Result<PolicyValue, Failure> =
        Portfolio.Functional.Learning.Policy.CrossValidate(problem, k, features, seed, Option.toNullable folds, options)
        |> toResult

    /// The same for schedules.
    let crossValidateSchedules
        (folds: int option)
        (most: int option)
        (features: FeatureTable)
        (seed: Seed)
        (runs: RunTimes<'T>)
        : Result<PolicyValue, Failure> =
        Portfolio.Functional.Learning.Policy.CrossValidate(
            runs,
            features,
            seed,
            Option.toNullable most,
            Option.toNullable folds
        )
        |> toResult
