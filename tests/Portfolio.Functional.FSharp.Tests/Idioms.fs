module Idioms

open System
open Xunit
open Portfolio.Functional.FSharp
open Manual

let seed = Seed 1UL
let four = [ 0..3 ]

let positive number =
    if number > 0 then
        Ok number
    else
        Error $"{number} is not positive"

[<Fact>]
let ``a result takes loops, and stops at the first error`` () =
    let visit numbers =
        let seen = ResizeArray()

        let outcome =
            result {
                for number in numbers do
                    let! valid = positive number
                    seen.Add valid

                while seen.Count < 3 do
                    seen.Add 0

                if seen[0] > 5 then
                    return! Error "too large"

                let! first = positive seen[0]
                and! second = positive seen[1]
                return first + second
            }

        outcome, List.ofSeq seen

    Assert.Equal((Ok 3, [ 1; 2; 0 ]), visit [ 1; 2 ])
    Assert.Equal((Error "-2 is not positive", [ 1 ]), visit [ 1; -2; 3 ])
    Assert.Equal((Error "too large", [ 6; 2; 0 ]), visit [ 6; 2 ])
    Assert.Equal((Error "0 is not positive", [ 1; 0; 0 ]), visit [ 1 ])

[<Fact>]
let ``a result handles exceptions, and cleans up`` () =
    let log = ResizeArray()

    let outcome =
        result {
            use _ =
                { new IDisposable with
                    member _.Dispose() = log.Add "disposed"
                }

            try
                try
                    return failwith "no"
                with thrown ->
                    return! Error thrown.Message
            finally
                log.Add "finally"
        }

    Assert.Equal<Result<int, string>>(Error "no", outcome)
    Assert.Equal<string>([ "finally"; "disposed" ], log)

[<Fact>]
let ``None is a group, a vertex or a slot like any other`` () =
    let key e = if e < 2 then None else Some e
    let rank matroid = (ok matroid: Matroid<int>).Rank
    Assert.Equal(3, four |> Matroid.partition key (fun _ -> 1) |> rank)
    Assert.Equal(2, four |> Matroid.graphic (fun e -> None, key e) |> rank)
    Assert.Equal(3, four |> Matroid.transversal (fun e -> [ key e ]) |> rank)
    Assert.Equal<int>([ 1; 2; 3 ], four |> Family.pool key |> ok |> Family.best float)

    Assert.Equal<int>(
        [ 3 ],
        four
        |> Family.route None (Some 3) (fun e -> None, key e)
        |> ok
        |> Family.best (fun _ -> -1.0)
    )

    Assert.Equal(0.5, (four |> Distribution.matches key (fun e -> if e < 2 then 0.5 else 1.0) |> ok).Mean 0)

    let table =
        [ 0 ] |> Distribution.scenarios None [ for e in four -> [ float e ] ] |> ok

    Assert.True(table |> Distribution.groupedBy (List.map key four) |> Result.isOk)

[<Fact>]
let ``solutions go in sets, and a portfolio becomes lists`` () =
    let portfolio =
        SolutionPortfolio<string>([ [ "b"; "a" ]; [ "a"; "b" ]; [ "a" ]; [ "B" ] ] |> Seq.map Seq.ofList)

    Assert.Equal<string>([ "{B}"; "{a}"; "{b, a}" ], Set.ofSeq portfolio |> Seq.map string)
    Assert.Equal("""[["b"; "a"]; ["a"; "b"]; ["a"]; ["B"]]""", $"%A{SolutionPortfolio.toLists portfolio}")

[<Fact>]
let ``options, tables and serving need no C#`` () =
    let options =
        Options.usual
        |> Options.withMethod Method.Exact
        |> Options.withEffort Effort.Quick
        |> Options.withThreads 1
        |> Options.withOracleCalls 2
        |> Options.withScoreCalls 3L
        |> Options.withSamplerCalls 40L
        |> Options.withCertify 0.9

    let expected =
        SolveOptions(
            Method = Method.Exact,
            Effort = Effort.Quick,
            Threads = 1,
            OracleCalls = 2,
            ScoreCalls = 3L,
            SamplerCalls = 40L,
            Certify = 0.9
        )

    Assert.Equal(expected, options)
    Assert.Equal(expected, options |> Options.withThreads 1)

    // Options.copy names every choice, so it must learn of a new one.
    Assert.Equal(7, typeof<SolveOptions>.GetProperties() |> Seq.filter _.CanWrite |> Seq.length)

    use file = new IO.MemoryStream("id,p\nash,0.5\nelm,0.2\n"B)

    let solved =
        Table.read "trees.csv" file
        |> Result.bind (Table.toProblem "subset" (ProblemOptions(Size = 1)))
        |> Result.bind (Solver.solveWith options 2 seed)
        |> ok

    let bound: Bound = solved.Bound
    Assert.Equal(0.6, bound.Value, 9)

    let ranker =
        solved.Portfolio
        |> Ranker.create Sense.Maximize (fun id -> if id = "ash" then 0 else 1)

    Assert.Equal(struct (1, 7.0), ranker |> Ranker.best [| 2.0; 7.0 |])

[<Fact>]
let ``a portfolio of costs is ranked lowest first, and each k has a value on new data`` () =
    let minutes =
        "scenario,bridge,ford\n"
        + String.concat "" [ for day in 1..20 -> $"a{day},10,30\nb{day},40,10\n" ]

    use file = new System.IO.MemoryStream(System.Text.Encoding.UTF8.GetBytes minutes)

    let problem =
        Table.read "minutes.csv" file
        |> Result.bind (Table.toProblem "list" (ProblemOptions(Minimize = true)))
        |> ok

    let saved = problem |> Solver.solve 2 seed |> ok |> Solver.toSaved
    let today road = if road = "ford" then 15.0 else 40.0
    Assert.Equal(15.0, saved.Portfolio |> Estimator.rank today |> List.head |> snd)

    let ranker =
        saved.Portfolio
        |> Ranker.ofPortfolio (fun road -> if road = "ford" then 0 else 1)

    let struct (_, least) = ranker |> Ranker.best [| 15.0; 40.0 |]
    Assert.Equal(15.0, least)

    let curve = problem |> Solver.crossValidateCurve None Options.usual 2 seed |> ok
    Assert.Equal<int list>([ 1; 2 ], curve |> List.map _.K)
    Assert.Equal(10.0, curve[1].Value.Mean, 9)

[<Fact>]
let ``duals, heuristics and schemes of one's own`` () =
    let one = four |> Matroid.uniform 1 |> ok
    Assert.Equal(3, (Matroid.dual one).Rank)
    Assert.True(one |> Matroid.bases |> Family.check [] |> Result.isError)

    let point = one |> Filtering.point 1.0 (fun _ -> 0.25) |> ok

    let first =
        point |> Contention.ofFunction 0.4 (fun _ sample -> Seq.truncate 1 sample)

    Assert.Equal<int>([ 2 ], Contention.resolve first seed [ 2; 3 ])

    let family =
        four |> Family.ofHeuristic (fun weight -> [ List.maxBy weight four ]) |> ok

    let coins = four |> Distribution.bernoulli (fun _ -> 0.5) |> ok

    Assert.Equal(
        None,
        Problem.maximize family coins
        |> Result.bind (Solver.solve 2 seed)
        |> ok
        |> Solver.certifiedRatio
    )
