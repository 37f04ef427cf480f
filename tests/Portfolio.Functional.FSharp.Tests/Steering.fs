module Steering

open System
open Xunit
open Portfolio.Functional.FSharp
open Manual

let seed = Seed 1UL
let five = [ 0..4 ]

let days =
    [
        [ 9.0; 8.0; 1.0; 2.0; 1.0 ]
        [ 7.0; 1.0; 8.0; 3.0; 2.0 ]
        [ 6.0; 2.0; 3.0; 7.0; 1.0 ]
        [ 1.0; 5.0; 4.0; 2.0; 3.0 ]
    ]

// A product, so that no method for sums could solve it.
let score (pair: seq<int>) (day: float list) =
    pair |> Seq.fold (fun product e -> product * day[e]) 1.0

let worth (portfolio: int list list) =
    days
    |> List.averageBy (fun day -> portfolio |> List.map (fun pair -> score pair day) |> List.max)

let rec choose count items =
    match count, items with
    | 0, _ -> [ [] ]
    | _, [] -> []
    | _, first :: rest -> [ for others in choose (count - 1) rest -> first :: others ] @ choose count rest

/// The best value of two pairs that pass a test, by enumeration.
let optimum allowed =
    five
    |> choose 2
    |> choose 2
    |> List.filter allowed
    |> List.map worth
    |> List.max

let uses element (portfolio: int list list) =
    portfolio |> List.filter (List.contains element) |> List.length

let pairs () =
    five
    |> Matroid.uniform 2
    |> ok
    |> Space.ofFamily
    |> Scored.onScenarios Objective.Maximize days score
    |> ok

let solvesWithin allowed steer =
    let solved = pairs () |> steer |> Result.bind (Scored.solve 2 seed) |> ok
    let portfolio = [ for pair in solved.Portfolio -> List.ofSeq pair ]
    Assert.True(optimum allowed < optimum (fun _ -> true), "The rule must bind, or the test shows nothing.")
    Assert.True(allowed portfolio, $"%A{portfolio} breaks the rule.")
    Assert.Equal(optimum allowed, worth portfolio, 9)
    Assert.Equal(optimum allowed, solved.Value.Mean, 9)

[<Fact>]
let ``a score takes locks`` () =
    Scored.lock [ 4 ] |> solvesWithin (fun portfolio -> uses 4 portfolio = 2)

[<Fact>]
let ``a score takes bans`` () =
    Scored.ban [ 0 ] |> solvesWithin (fun portfolio -> uses 0 portfolio = 0)

[<Fact>]
let ``a score takes a limit on exposure`` () =
    Scored.limitExposure 0.5
    |> solvesWithin (fun portfolio -> five |> List.forall (fun e -> uses e portfolio <= 1))

[<Fact>]
let ``a score takes each element's own limits`` () =
    Scored.limitExposures [ 4, 0.5, None; 0, 0.0, Some 0.5 ]
    |> solvesWithin (fun portfolio -> uses 4 portfolio >= 1 && uses 0 portfolio <= 1)

[<Fact>]
let ``a score takes a least difference`` () =
    Scored.requireDifference 2
    |> solvesWithin (fun portfolio -> (List.except portfolio[0] portfolio[1]).Length = 2)

[<Fact>]
let ``a score's steps follow its plan, and end at the optimum`` () =
    let plan = pairs () |> Scored.plan Options.usual 2 |> ok
    let last = pairs () |> Scored.steps Options.usual 2 seed |> ok |> Seq.last
    let solved = last.Conclude()
    Assert.Equal(1.0, last.Done)
    Assert.Equal(optimum (fun _ -> true), solved.Value.Mean, 9)
    Assert.NotEmpty solved.Plan
    Assert.Equal<string>(plan |> Seq.take solved.Plan.Count |> Seq.map _.Name, solved.Plan |> Seq.map _.Name)

[<Fact>]
let ``a score's bounds lie between the optimum and hindsight`` () =
    let tightest = pairs () |> Scored.bounds 2 seed |> ok |> List.head
    Assert.InRange(tightest.Value, optimum (fun _ -> true) - 1e-9, worth (choose 2 five) + 1e-9)

[<Fact>]
let ``a score's profile has each solution's wins`` () =
    let problem =
        Space.listed [ 0..9 ]
        |> Scored.onScenarios Objective.Minimize [ 0; 1; 2; 9 ] (fun at point -> float (abs (at - point)))
        |> ok

    let profile = Scored.profile seed problem [ 1; 9 ] |> ok
    Assert.Equal<float>([ 0.75; 0.25 ], profile.WinShares)
    Assert.Equal<float>([ 2.5; 0.5 ], profile.Curve)

[<Fact>]
let ``a cancelled solve of a score gives its portfolio's true value`` () =
    let solved =
        pairs ()
        |> Scored.solveUntil (Threading.CancellationToken true) Options.usual 2 seed
        |> ok

    Assert.Equal(worth [ for pair in solved.Portfolio -> List.ofSeq pair ], solved.Value.Mean, 9)

[<Fact>]
let ``a repair replaces only what is banned`` () =
    let solved =
        result {
            let! family = five |> Matroid.uniform 2
            let! values = five |> Distribution.normal float (fun _ -> 0.0)
            let! problem = Problem.maximize family values
            let! banned = problem |> Problem.ban [ 1 ]
            let! repaired = banned |> Problem.repair [ [ 0; 1 ] ]
            return! Solver.solve 1 seed repaired
        }
        |> ok

    Assert.Equal<int>([ 0; 4 ], Seq.sort solved.Portfolio[0])

[<Fact>]
let ``a shaped field has its feature as often as it is told`` () =
    let together (pair: Collections.Generic.IReadOnlyList<int>) = Seq.sum pair = 3

    let field =
        result {
            let! family = [ 0..3 ] |> Matroid.uniform 2
            let! values = [ 0..3 ] |> Distribution.normal float (fun _ -> 1.0)
            let! problem = Problem.maximize family values

            let! contest =
                problem
                |> Problem.againstShapedField [ 1.0 ] 2000 (fun _ -> 0.5) [ together, 0.6 ]

            return! Problem.drawField seed contest
        }
        |> ok

    Assert.InRange(field |> Seq.averageBy (fun pair -> if together pair then 1.0 else 0.0), 0.54, 0.66)

[<Fact>]
let ``log-normals that move as one gain nothing from each other`` () =
    let problem =
        Problem.maximize
            ([ 0; 1 ] |> Matroid.uniform 1 |> ok)
            ([ 0; 1 ]
             |> Distribution.blockLogNormal (fun _ -> 3.0) (fun _ -> 1.0) [ 0, 1, 0.999999 ]
             |> ok)

    Assert.InRange((Estimator.evaluate seed (ok problem) [ [ 0 ]; [ 1 ] ] |> ok).Mean, 2.97, 3.03)

[<Fact>]
let ``a crowd that follows the means leaves them alone`` () =
    let players = [ 1..40 ]
    let cost player = float (10 + player)

    let moved =
        players
        |> Distribution.normal cost (fun _ -> 1.0)
        |> Result.bind (Distribution.ifCrowdIsRight cost (fun player -> 0.01 * float (1 + player % 7)) (fun _ -> "all"))
        |> ok

    for player in players do
        Assert.Equal(cost player, moved.Mean player, 4)

[<Fact>]
let ``sheets and sites name their files when they are refused`` () =
    use table = new IO.MemoryStream("id,p\nash,0.5\n"B)
    use sites = new IO.MemoryStream("not JSON"B)

    let message outcome =
        match outcome with
        | Ok _ -> "accepted"
        | Error(failure: Failure) -> failure.Message

    Assert.Contains(
        "trees.csv is not a workbook",
        Table.read "trees.csv" table |> Result.bind (Table.onSheet "May") |> message
    )

    Assert.Contains("no such encoding", Table.readEncoded "klingon" "trees.csv" table |> message)
    Assert.Contains("sites.json", Table.readSites "sites.json" sites |> message)
