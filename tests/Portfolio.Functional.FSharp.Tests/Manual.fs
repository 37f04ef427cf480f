/// The F# examples of the README and the manual, word for word.
module Manual

open Xunit
open Portfolio.Functional.FSharp

let ok outcome =
    outcome
    |> Result.defaultWith (fun (failure: Failure) -> failwith failure.Message)

[<Fact>]
let ``the first portfolio`` () =
    let chance = dict [ "ash", 0.6; "birch", 0.5; "cedar", 0.5; "elm", 0.4 ]

    let solved =
        result {
            let! family = chance.Keys |> Matroid.uniform 2
            let! values = chance.Keys |> Distribution.bernoulli (fun id -> chance[id])
            return! Problem.maximize family values |> Result.bind (Solver.solve 2 (Seed 1UL))
        }

    match solved with
    | Ok found -> printfn "%O is worth %.2f" found.Portfolio found.Value.Mean
    | Error failure -> printfn "%s" failure.Message

    // With {ash, birch} and {cedar, elm}, the best is at least 1 with chance 0.94, and 2 with chance 0.44.
    Assert.Equal(1.38, (ok solved).Value.Mean, 9)

type Project =
    {
        Name: string
        Cost: float
        Mean: float
    }

[<Fact>]
let ``own types, steering and errors`` () =
    let projects =
        [
            { Name = "dam"; Cost = 6; Mean = 9 }
            { Name = "mill"; Cost = 4; Mean = 5 }
            { Name = "weir"; Cost = 4; Mean = 4 }
        ]

    let plan locked =
        result {
            let! family = projects |> Family.knapsack 10 _.Cost

            let! values =
                projects |> Distribution.normal _.Mean (fun project -> project.Mean / 2.0)

            let! problem = Problem.maximize family values |> Result.bind (Problem.lock locked)
            return! problem |> Solver.solveWith (SolveOptions(Effort = Effort.Quick)) 2 (Seed 1UL)
        }

    let describe locked =
        match plan locked with
        | Ok solved ->
            [
                for solution in solved.Portfolio -> solution |> Seq.map _.Name |> String.concat "+"
            ]
        | Error failure when failure.Kind = FailureKind.Infeasible -> [ "too dear" ]
        | Error failure -> [ failure.Message ]

    Assert.Equal<string list>([ "dam+mill"; "dam+weir" ], describe [ projects[0] ])
    Assert.Equal<string list>([ "too dear" ], describe projects)

[<Fact>]
let ``own family and distribution`` () =
    let days = [ 0..6 ]

    let solved =
        result {
            // Any three days in a row.
            let! family =
                days
                |> Family.ofOracle (fun weight -> days |> List.windowed 3 |> List.maxBy (List.sumBy weight))
            // One sunny day, at random.
            let! values =
                days
                |> Distribution.ofSampler (fun seed ->
                    [ for day in days -> if day = int (7.0 * seed.Uniform 0) then 1.0 else 0.0 ])

            return! Problem.maximize family values |> Result.bind (Solver.solve 2 (Seed 1UL))
        }

    Assert.Equal(6, (ok solved).Portfolio |> Seq.concat |> Seq.distinct |> Seq.length)

open Google.OrTools.Sat
open Portfolio.Functional.OrTools

[<Fact>]
let ``own model`` () =
    let model = CpModel()
    let van name : ILiteral = model.NewBoolVar name
    model.AddExactlyOne [ van "ash"; van "birch"; van "cedar" ] |> ignore

    let solved =
        result {
            let! program = IntegerProgram.FromCpModel model |> toResult
            let vans = program.Family.Elements
            let! costs = vans |> Distribution.normal (fun _ -> 10.0) (fun _ -> 1.0)
            return! Problem.minimize program.Family costs |> Result.bind (Solver.solve 2 (Seed 1UL))
        }

    // The lesser of two standard normals has mean -1/√π. Five deviations fail once in a million.
    let value = (ok solved).Value
    Assert.Equal(10.0 - 1.0 / sqrt System.Math.PI, value.Mean, 1.3 * (value.High - value.Low))

[<Fact>]
let ``schedules for days that differ`` () =
    let days =
        [ [| 4.0; 3.0; 3.0; 2.0 |]; [| 2.0; 6.0; 2.0; 2.0 |]; [| 3.0; 3.0; 2.0; 8.0 |] ]

    let start (seed: Seed) =
        List.init 4 (fun job -> int (2.0 * seed.Uniform(int64 job)))

    let moveOne (seed: Seed) (schedule: int list) =
        let job = int (4.0 * seed.Uniform 0L)
        schedule |> List.updateAt job (1 - schedule[job])

    let makespan (schedule: int list) (hours: float array) =
        let load machine =
            List.sumBy (fun job -> if schedule[job] = machine then hours[job] else 0.0) [ 0..3 ]

        max (load 0) (load 1)

    let schedules =
        Space.searched start moveOne
        |> Scored.onScenarios Objective.Minimize days makespan
        |> Result.bind (Scored.solveWith (SolveOptions(ScoreCalls = 10_000L)) 3 (Seed 1UL))

    // Each day has a schedule that splits its hours evenly.
    Assert.Equal(
        Ok 6.667,
        schedules
        |> Result.map (fun found -> round (1000.0 * found.Value.Mean) / 1000.0)
    )
