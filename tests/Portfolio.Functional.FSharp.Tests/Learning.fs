module Learning

open Xunit
open Portfolio.Functional.FSharp
open Manual

let seed = Seed 1UL
let days = [ 1..40 ]
let ways = [ "ford"; "bridge" ]

let minutes day =
    if day % 2 = 0 then [ 50.0; 20.0 ] else [ 5.0; 20.0 ]

let sky name =
    [ FeatureValue.category name; FeatureValue.blank ]

let weather =
    Features.ofRows [ for day in days -> sky (if day % 2 = 0 then "rain" else "sun") ]
    |> ok

[<Fact>]
let ``a policy for sums follows the features`` () =
    let family = Family.list [ for way in ways -> [ way ] ] |> ok
    let times = ways |> Distribution.scenarios None (List.map minutes days) |> ok
    let problem = Problem.create Objective.Minimize family times |> ok
    let policy = problem |> Policy.fit Options.usual 1 weather seed |> ok

    let unseen =
        problem |> Policy.crossValidate (Some 4) Options.usual 1 weather seed |> ok

    Assert.Equal("[{ford}]", string (policy |> Policy.forTask (sky "sun") |> ok))

    Assert.Equal<string list>(
        [ "[{ford}]"; "[{bridge}]" ],
        policy |> Policy.forEach weather |> ok |> List.take 2 |> List.map string
    )

    Assert.Equal(12.5, unseen.NewData.Value.Mean, 1e-9)
    Assert.Equal(4, unseen.NewData.Folds)

[<Fact>]
let ``a policy for any score takes weights of your own`` () =
    let problem =
        Space.listed [ 0; 1 ]
        |> Scored.onScenarios Objective.Minimize days (fun way day -> List.item way (minutes day))
        |> ok

    let alike =
        weather
        |> Features.weighedBy (fun today ->
            [ for day in days -> if List.ofSeq weather[day - 1] = today then 1.0 else 0.0 ])

    let policy = problem |> Policy.fitScored Options.usual 1 alike seed |> ok

    let unseen =
        problem |> Policy.crossValidateScored None Options.usual 1 alike seed |> ok

    Assert.Equal<int>([ 1 ], policy |> Policy.forTask (sky "rain") |> ok)
    Assert.Equal<float list>([ 0.0; 0.05 ], policy |> Policy.weights (sky "rain") |> ok |> List.take 2)
    Assert.Equal(12.5, unseen.NewData.Value.Mean, 1e-9)

[<Fact>]
let ``schedules are chosen, played and valued`` () =
    let runs =
        RunTimes.createPriced 100.0 30.0 ways (List.map minutes days)
        |> Result.bind (RunTimes.withWeights [ for day in days -> if day % 2 = 0 then 1.0 else 3.0 ])
        |> Result.bind (RunTimes.groupedBy [ for day in days -> (day - 1) / 2 ])
        |> ok

    let mine = Schedule.ofSeq [ "ford", 6.0; "bridge", 24.0 ]
    let bridge = runs |> RunTimes.ban [ "ford" ] |> ok
    let timed = weather |> Features.withSeconds [ for _ in days -> 1.0 ] |> ok

    Assert.Equal(Some(1, 26.0), mine |> Schedule.play (fun way -> if way = "ford" then 50.0 else 20.0))
    Assert.Equal((3.0 * 5.0 + 26.0) / 4.0, (mine |> Schedule.evaluate runs |> ok).Cost, 1e-9)
    Assert.Equal<(string * float) list>([ "bridge", 30.0 ], runs |> Schedule.solve (Some 1) |> ok |> Schedule.toList)
    Assert.Equal(20.0, (bridge |> Schedule.crossValidate None None seed |> ok).Value.Mean, 1e-9)
    Assert.Equal(9.75, (runs |> Policy.crossValidateSchedules None (Some 1) timed seed |> ok).NewData.Value.Mean, 1e-9)
    Assert.True(Schedule.solve (Some 0) runs |> Result.isError)

[<Fact>]
let ``tables give run times and features`` () =
    let table (text: string) =
        Table.read "table" (new System.IO.MemoryStream(System.Text.Encoding.UTF8.GetBytes text))
        |> ok

    let runs, known =
        table "task,a,b\nx,3,timeout\ny,9,4\n", table "task,size\ny,7\nx,5\n"

    let read =
        runs |> Table.openRuns (ProblemOptions(Cutoff = 10.0, Features = known)) |> ok

    let listed =
        runs
        |> Table.openProblem "list" (ProblemOptions(Minimize = true, Features = known))
        |> ok

    Assert.Equal(infinity, read.Runs.Time(0, "b"))
    Assert.Equal(FeatureValue.number 5.0, read.Features.Past[0][0])
    Assert.Equal(FeatureValue.number 7.0, listed.Features.Past[1][0])
