namespace Portfolio.Functional.FSharp

/// Why a request has no answer: a kind, and the faults found together.
type Failure = Portfolio.Functional.Failure

/// Invalid, Infeasible, NotApplicable, TooLarge or GaveUp.
type FailureKind = Portfolio.Functional.FailureKind

/// A splittable source of randomness: the same seed gives the same result.
type Seed = Portfolio.Functional.Seed

/// A set of elements.
type Solution<'T> = Portfolio.Functional.Solution<'T>

/// The solutions committed to, of which only the best will count.
type SolutionPortfolio<'T> = Portfolio.Functional.SolutionPortfolio<'T>

/// What is feasible.
type Family<'T> = Portfolio.Functional.Family<'T>

/// A family whose solutions are a matroid's independent sets.
type Matroid<'T> = Portfolio.Functional.Matroid<'T>

/// What is uncertain.
type Distribution<'T> = Portfolio.Functional.Distribution<'T>

/// Whether high or low scores are good.
type Sense = Portfolio.Functional.Sense

/// The expected best score, or the chance of meeting a target.
type Objective = Portfolio.Functional.Objective

/// A family, a distribution and an objective.
type Problem<'T> = Portfolio.Functional.Problem<'T>

/// A value: exact, or with a 95% interval.
type Estimate = Portfolio.Functional.Estimate

/// How a portfolio is chosen.
type Method = Portfolio.Functional.Method

/// How much the automatic method searches.
type Effort = Portfolio.Functional.Effort

/// The method, effort and threads of a solve.
type SolveOptions = Portfolio.Functional.SolveOptions

/// A portfolio, what it is worth, and how far from optimal it can be.
type SolveResult<'T> = Portfolio.Functional.SolveResult<'T>

/// One step of a solve, in plain words.
type PlanStep = Portfolio.Functional.PlanStep

/// An entry with its own locks and bans, written like Entry([ "ash" ], [ "elm" ]).
type Entry<'T> = Portfolio.Functional.Entry<'T>

/// Whose prizes make a portfolio's value in a contest: Best or All.
type Counting = Portfolio.Functional.Counting

/// What all of a portfolio's entries win in a contest.
type Payout = Portfolio.Functional.Payout

/// One entry's score, place and prize in a contest that is over.
type Standing = Portfolio.Functional.Standing

/// How a shortfall from the best solution for a draw is measured.
type Regret = Portfolio.Functional.Regret

/// Where the solutions of a problem with any score come from.
type Space<'Solution> = Portfolio.Functional.Space<'Solution>

/// Solutions, scenarios, and any score of one in the other.
type ScoredProblem<'Solution, 'Scenario> = Portfolio.Functional.ScoredProblem<'Solution, 'Scenario>

/// A portfolio for such a problem, and what it is worth.
type ScoredResult<'Solution> = Portfolio.Functional.ScoredResult<'Solution>

/// A limit on the best possible portfolio's value.
type Bound = Portfolio.Functional.Bound

/// The best portfolio so far, part of the way through a solve.
type SolveStep<'T> = Portfolio.Functional.SolveStep<'T>

/// A saved portfolio, laid out for picking its best solution again and again.
type Ranker = Portfolio.Functional.Ranker

/// A group, a vertex or a slot. None is null at run time, which a dictionary refuses until it is wrapped in this.
[<Struct; CustomEquality; NoComparison>]
type internal Key<'T> =
    | Key of value: 'T

    member this.Value: 'T = let (Key value) = this in value

    override this.Equals(other: obj) : bool =
        match other with
        | :? Key<'T> as key -> System.Collections.Generic.EqualityComparer.Default.Equals(this.Value, key.Value)
        | _ -> false

    override this.GetHashCode() : int =
        System.Collections.Generic.EqualityComparer.Default.GetHashCode this.Value

    override this.ToString() : string =
        if isNull (box this.Value) then
            "None"
        else
            string this.Value

/// Chains results, and stops at the first error.
[<Sealed>]
type ResultBuilder internal () =
    /// Goes on with the value, or stops with the error.
    member _.Bind(result: Result<'T, 'Error>, next: 'T -> Result<'U, 'Error>) : Result<'U, 'Error> =
        Result.bind next result

    /// Ends with a value.
    member _.Return(value: 'T) : Result<'T, 'Error> = Ok value

    /// Ends with another result.
    member _.ReturnFrom(result: Result<'T, 'Error>) : Result<'T, 'Error> = result

    /// Pairs two results for and!, or stops with the first error.
    member _.MergeSources(first: Result<'T, 'Error>, second: Result<'U, 'Error>) : Result<'T * 'U, 'Error> =
        first |> Result.bind (fun one -> second |> Result.map (fun other -> one, other))

    /// The missing branch of an if with no else.
    member _.Zero() : Result<unit, 'Error> = Ok()

    /// Holds the rest back until it is needed.
    member _.Delay(rest: unit -> Result<'T, 'Error>) : unit -> Result<'T, 'Error> = rest

    /// Runs the whole expression at once.
    member _.Run(whole: unit -> Result<'T, 'Error>) : Result<'T, 'Error> = whole ()

    /// Goes on after a statement, unless that gave an error.
    member _.Combine(first: Result<unit, 'Error>, rest: unit -> Result<'T, 'Error>) : Result<'T, 'Error> =
        Result.bind rest first

    /// Repeats the body until the guard is false or the body gives an error.
    member _.While(guard: unit -> bool, body: unit -> Result<unit, 'Error>) : Result<unit, 'Error> =
        let mutable outcome = Ok()

        while Result.isOk outcome && guard () do
            outcome <- body ()

        outcome

    /// Runs the body on each item until it gives an error.
    member this.For(items: seq<'T>, body: 'T -> Result<unit, 'Error>) : Result<unit, 'Error> =
        use cursor = items.GetEnumerator()
        this.While(cursor.MoveNext, (fun () -> body cursor.Current))

    /// Disposes of the resource however the body ends.
    member _.Using<'Resource, 'T, 'Error when 'Resource :> System.IDisposable>
        (resource: 'Resource, body: 'Resource -> Result<'T, 'Error>)
        : Result<'T, 'Error> =
        use held = resource
        body held

    /// Handles an exception. An error is not one.
    member _.TryWith(body: unit -> Result<'T, 'Error>, handle: exn -> Result<'T, 'Error>) : Result<'T, 'Error> =
        try
            body ()
        with thrown ->
            handle thrown

    /// Cleans up however the body ends.
    member _.TryFinally(body: unit -> Result<'T, 'Error>, cleanUp: unit -> unit) : Result<'T, 'Error> =
        try
            body ()
        finally
            cleanUp ()

/// What every module here shares.
[<AutoOpen>]
module Results =
    /// A computation expression for results.
    let result: ResultBuilder = ResultBuilder()

    /// The outcome of any C# function in these packages, such as the table readers, as a result.
    let toResult (outcome: LanguageExt.Either<'Error, 'T>) : Result<'T, 'Error> =
        // Unnamed, these arguments bind to another overload, which reports a success as an error.
        outcome.Match(Right = System.Func<_, _> Ok, Left = System.Func<_, _> Error)

    let internal nested (sets: seq<#seq<'T>>) : seq<seq<'T>> =
        sets |> Seq.map (fun set -> set :> seq<'T>)

    let internal triples (items: seq<'A * 'B * 'C>) : seq<struct ('A * 'B * 'C)> =
        items |> Seq.map (fun (a, b, c) -> struct (a, b, c))
