module Facade

open Xunit
open Portfolio.Functional.FSharp
open Manual

let seed = Seed 1UL
let four = [ 0..3 ]
let ring edge = edge, (edge + 1) % 4

[<Fact>]
let ``every matroid has its rank`` () =
    let pair = four |> Matroid.uniform 2 |> ok

    let matroids =
        [
            four |> Matroid.partition (fun e -> e % 2) (fun group -> group + 1)
            four |> Matroid.laminar [ [ 0; 1; 2 ], 1 ]
            four |> Matroid.graphic ring
            four |> Matroid.transversal (fun _ -> "a")
            four |> Matroid.linear 2 (fun e -> [ e; e / 2 ])
            four |> Matroid.ofBases [ [ 0 ]; [ 1 ] ]
            four |> Matroid.ofIndependence (fun set -> set.Length <= 3)
            pair |> Matroid.directSum ([ 4; 5 ] |> Matroid.uniform 1 |> ok)
        ]

    Assert.Equal<int list>([ 3; 2; 3; 1; 2; 1; 3; 3 ], [ for matroid in matroids -> (ok matroid).Rank ])
    Assert.Equal<int>([ 2; 3 ], pair |> Matroid.greedyBase float)
    Assert.True(pair |> Matroid.decompose (fun _ -> 0.5) |> Result.isOk)
    Assert.True(pair |> Matroid.decompose (fun _ -> 0.6) |> Result.isError)

    Assert.True(
        four
        |> Matroid.findViolation seed (fun set -> List.sum set <= 3)
        |> Option.isSome
    )

    Assert.True(four |> Matroid.findViolation seed (fun set -> set.Length <= 2) |> Option.isNone)

[<Fact>]
let ``every family has its best solution`` () =
    let best weight family =
        family |> ok |> Family.best weight |> List.ofSeq

    Assert.Equal<int list>([ 3 ], Family.list [ [ 0; 1 ]; [ 3 ] ] |> best float)

    Assert.Equal<int list>(
        [ 0; 3 ],
        four
        |> Family.lineup [ 0; 1 ] (fun e slot -> e % 2 = slot) 4 float
        |> best (fun e -> float (e * e))
    )

    Assert.Equal<int list>([ 0; 1; 2 ], four |> Family.route 0 3 ring |> best (fun _ -> -1))
    Assert.Equal<int list>([ 3 ], four |> Family.undirectedRoute 0 3 ring |> best (fun _ -> -1))
    Assert.Equal<int list>([ 1; 3 ], four |> Family.pool (fun e -> e / 2) |> best float)
    Assert.Equal<(int * int) list>([ 1, 1; 3, 1; 3, 2 ], Family.bracket four |> best (fst >> float))
    Assert.True(four |> Family.knapsack 2 float |> ok |> Family.check [ 3 ] |> Result.isError)

[<Fact>]
let ``every distribution has its mean`` () =
    let table = [ 1 ] |> Distribution.scenarios (Some [ 3; 1 ]) [ [ 0.0 ]; [ 8.0 ] ]

    let distributions =
        [
            table
            four |> Distribution.payoffs (fun _ -> 0.5) (fun _ -> 4)
            four |> Distribution.logNormal (fun _ -> 2) (fun _ -> 1)
            four
            |> Distribution.correlatedNormal (fun _ -> 2) (fun a b -> if a = b then 1 else 0.5)
            four |> Distribution.sparseScenarios None [ [ 1, 4.0 ]; [] ]
        ]

    Assert.All(distributions, fun distribution -> Assert.Equal(2.0, (ok distribution).Mean 1))
    Assert.Equal(0.25, (four |> Distribution.matches (fun _ -> "final") (fun _ -> 0.25) |> ok).Mean 1)
    Assert.Equal(2.5, (four |> Distribution.tournament (Some [ 1; 10 ]) (fun _ _ -> 0.5) |> ok).Mean((0, 2)))
    Assert.Equal(10.0 / 11.0, (four |> Distribution.ratedTournament None 1 float |> ok).Mean((1, 1)), 9)
    let fitted, heldOut = table |> Result.bind (Distribution.holdout 0.5 seed) |> ok
    Assert.Equal(8.0, fitted.Mean 1 + heldOut.Mean 1)

    let alike =
        [ 0; 1 ] |> Distribution.scenarios None (List.replicate 5 [ 1.0; 2.0 ]) |> ok

    let either = Problem.maximize ([ 0; 1 ] |> Matroid.uniform 1 |> ok) alike |> ok
    Assert.Equal(2.0, (either |> Solver.crossValidate None SolveOptions.Default 1 seed |> ok).Value.Mean)

[<Fact>]
let ``the paper recomposes, with a filter and a scheme of one's own`` () =
    let matroid = four |> Matroid.uniform 2 |> ok
    let half _ = 0.5

    let problem =
        four
        |> Distribution.bernoulli half
        |> Result.bind (Problem.maximize matroid)
        |> ok

    let prefix = matroid |> Filtering.basePrefixes half |> Seq.last
    let point = matroid |> Filtering.point 1 half |> ok

    let schemes =
        [
            Contention.spanOrder seed point
            Contention.mixtureOfOrders 10 seed point
            ok (Contention.optimal point)
        ]

    let candidates =
        [
            for scheme in schemes do
                Mixing.repeat 2 seed (fun draw ->
                    point |> Mixing.independent draw |> Contention.resolve scheme (draw.Split 9))
            for elements in Filtering.elementPrefixes half four do
                Mixing.repeat 2 seed (fun draw -> Mixing.withReplacement 2 draw elements)
            Mixing.repeat 2 seed (fun draw -> Mixing.columns prefix |> Mixing.onePerColumn draw |> matroid.Greedy)
            SolutionPortfolio(matroid |> Filtering.disjointBases half |> Seq.map Seq.rev)
        ]

    // The better of two Binomial(2, 1/2) scores.
    let chosen = candidates |> Estimator.select seed problem |> ok
    Assert.Equal(22.0 / 16.0, (chosen |> Estimator.evaluate seed problem |> ok).Mean, 9)
    Assert.Equal(22.0 / 16.0, (problem |> Solver.bounds 2 seed |> ok).Head.Value, 9)
    Assert.Equal<float>([ 0.5; 0.5 ], (chosen |> Estimator.profile seed problem |> ok).WinShares)

[<Fact>]
let ``steering, steps and picking`` () =
    let problem =
        result {
            let! family = four |> Matroid.uniform 1
            let! values = four |> Distribution.normal float (fun _ -> 0)

            return!
                Problem.minimize family values
                |> Result.bind (Problem.ban [ 0 ])
                |> Result.bind (Problem.keep [ [ 3 ] ])
        }
        |> ok

    let solved =
        (problem |> Solver.steps SolveOptions.Default 2 seed |> ok |> Seq.last).Conclude()

    Assert.Equal(Some 1.0, Solver.certifiedRatio solved)
    Assert.Equal(Some 1.0, Solver.certifiedGain solved)
    Assert.Equal<(int * float) list>([ 1, 1.0; 0, 3.0 ], solved.Portfolio |> Estimator.pick Sense.Minimize float)
    Assert.Equal(3.0, ([ [ 3 ] ] |> Estimator.evaluateWith 100 seed problem |> ok).Mean)
    let stopped = System.Threading.CancellationToken true
    Assert.Equal(3.0, ([ [ 3 ] ] |> Estimator.evaluateUntil stopped seed problem |> ok).Mean)

[<Fact>]
let ``errors come together, each with its place`` () =
    match four |> Distribution.bernoulli float with
    | Ok _ -> Assert.Fail "Probabilities of 2 and 3 were accepted."
    | Error failure -> Assert.Equal<int list>([ 2; 3 ], [ for fault in failure.Faults -> fault.Index.Value ])

[<Fact>]
let ``an oracle is rationed, cancelled and given one sign`` () =
    let calls = ref 0

    let cheapest cost =
        System.Threading.Interlocked.Increment &calls.contents |> ignore
        Assert.All(four, fun e -> Assert.True(cost e >= 0.0))
        [ List.minBy cost four ]

    let family = four |> Family.ofNonNegativeOracle Sense.Minimize cheapest |> ok

    let problem =
        four
        |> Distribution.logNormal (fun e -> 1.0 + float e) (fun _ -> 1)
        |> Result.bind (Problem.minimize family)
        |> ok

    Assert.Equal(2, (problem |> Solver.solveWith (SolveOptions(OracleCalls = 20)) 2 seed |> ok).Portfolio.Count)
    Assert.InRange(calls.Value, 2, 21)
    let cancelled = System.Threading.CancellationToken true
    Assert.False((problem |> Solver.solveUntil cancelled SolveOptions.Default 2 seed |> ok).Finished)

[<Fact>]
let ``rules on the portfolio are kept`` () =
    let solved =
        result {
            let! family = four |> Matroid.uniform 2
            let! values = four |> Distribution.bernoulli (fun e -> 0.9 - 0.2 * float e)

            let! problem =
                Problem.maximize family values |> Result.bind (Problem.limitExposure 0.5)

            let! ruled =
                problem
                |> Problem.limitExposures [ 3, 0.5, None ]
                |> Result.bind (Problem.requireDifference 2)

            return! ruled |> Solver.solve 2 seed
        }

    Assert.Equal<int>(four, (ok solved).Portfolio |> Seq.concat |> Seq.sort)

[<Fact>]
let ``every rule narrows a family`` () =
    let best rule =
        four
        |> Matroid.uniform 2
        |> ok
        |> Family.require [ rule ]
        |> ok
        |> Family.best (fun e -> float (e * e + 1))
        |> List.ofSeq

    let high e = e >= 2
    Assert.Equal<int list>([ 1; 3 ], best (Rule.atMost 1 high))
    Assert.Equal<int list>([ 0; 1 ], best (Rule.atLeast 2 (high >> not)))
    Assert.Equal<int list>([ 1; 3 ], best (Rule.maxPer 1 high))
    Assert.Equal<int list>([ 1; 2 ], best (Rule.minDistinct 2 (fun e -> if e = 3 then None else Some e)))
    Assert.Equal<int list>([ 0; 3 ], best (Rule.implies ((=) 3) 1 (fun _ e -> e = 0)))
    Assert.Equal<int list>([ 1; 3 ], best (Rule.excludes high (fun _ e -> high e) |> Rule.named "one high"))
    Assert.Equal<int list>([ 0; 3 ], best (Rule.minCost 1 (fun e -> if e = 0 then 1 else 0)))

[<Fact>]
let ``blocks, multiples, rules and quantiles`` () =
    let values =
        [ 0..2 ]
        |> Distribution.blockNormal float (fun _ -> 0) [ 0, 1, 0.5 ]
        |> Result.bind (Distribution.withMultiples [ 3, 2, 1.5 ])
        |> ok

    let plain =
        Problem.maximize (four |> Matroid.uniform 1 |> ok) (four |> Distribution.bernoulli (fun _ -> 0) |> ok)

    let problem =
        plain
        |> Result.bind (Problem.require [ Rule.atMost 0 ((=) 2) ])
        |> Result.bind (Problem.withDistribution values)
        |> ok

    Assert.Equal<float list>([ 3.0; 1.0 ], Estimator.quantiles 0.9 seed problem [ [ 3 ]; [ 1 ] ] |> ok)
    Assert.True(Estimator.evaluate seed problem [ [ 2 ] ] |> Result.isError)

[<Fact>]
let ``opponents of every kind, and brackets as published`` () =
    let even = [ "a"; "b" ] |> Distribution.roundChances None (fun _ _ -> 0.5) |> ok
    let problem = Problem.maximize (Family.bracket [ "a"; "b" ] |> ok) even |> ok

    let share contest =
        (Estimator.evaluate seed (ok contest) [ [ "a", 1 ] ] |> ok).Mean

    Assert.Equal(0.5 * 10.0 + 0.5 * 2.0, problem |> Problem.againstRivals [ 10; 2 ] [ [ "b", 1 ] ] |> share)
    Assert.Equal(0.25, problem |> Problem.againstSampled [ 1 ] 3 (fun _ -> [ "a", 1 ]) |> share, 9)

    let field =
        problem
        |> Problem.againstField [ 1 ] 2 (Some(fun (team, _) -> if team = "b" then 1 else 0))
        |> Result.bind (Problem.drawField seed)

    Assert.Equal<string * int>([ "b", 1; "b", 1 ], Seq.concat (ok field))
    Assert.Equal(1.0, (even |> Distribution.assuming [ "b", 1 ] |> ok).Mean(("b", 1)))

    let played =
        [ [ 1; 2 ]; [ 3 ] ]
        |> Distribution.tournamentWithPlayIns None (fun a b -> if b = 3 then 0.2 * float a else 0.5)
        |> ok

    Assert.Equal(0.3, played.Mean(([ 1; 2 ], 1)), 9)

[<Fact>]
let ``entries are completed in their places, by a plan that can be read`` () =
    let ids = [ 0; 1; 2 ]

    let problem =
        Problem.maximize (ids |> Matroid.uniform 2 |> ok) (ids |> Distribution.bernoulli (fun _ -> 0.5) |> ok)
        |> Result.bind (Problem.withEntries [ Entry([ 2 ], [ 0 ]) ])
        |> ok

    Assert.Equal<int>([ 1; 2 ], Seq.sort (Solver.solve 2 seed problem |> ok).Portfolio[0])
    Assert.Contains("negotiation", Solver.plan SolveOptions.Default 2 problem |> ok |> List.map _.Name)

[<Fact>]
let ``grouped rows are held out together`` () =
    let table = [ 0 ] |> Distribution.scenarios None [ [ 1.0 ]; [ 1.0 ]; [ 5.0 ] ] |> ok
    let grouped = table |> Distribution.groupedBy [ "a"; "a"; "b" ] |> ok
    let struct (fitted, heldOut) = grouped.Holdout(0.5, seed) |> toResult |> ok
    Assert.Equal(6.0, fitted.Mean 0 + heldOut.Mean 0)

[<Fact>]
let ``any score, under any attitude to risk`` () =
    let distance (at: int) (point: int) = float (abs (at - point))
    let points = [ 0; 1; 2; 9 ]
    let line = Space.listed [ 0..9 ]

    let value objective =
        (line
         |> Scored.onScenarios objective points distance
         |> Result.bind (Scored.solve 1 seed)
         |> ok)
            .Value.Mean

    Assert.Equal(3.5, value (Objective.Minimize |> Objective.withConstant 1.0))

    Assert.Equal(
        5.0,
        value (
            Objective.Minimize
            |> Objective.withRegret Regret.Absolute
            |> Objective.withTail 0.0
        )
    )

    Assert.Equal(0.75, value (Objective.Minimize |> Objective.withTarget 1.0))

    let steered =
        Space.searched (fun _ -> 5) (fun draw at -> at + int (3.0 * draw.Uniform 0L) - 1)
        |> Space.withComparer HashIdentity.Structural
        |> Scored.onScenarios Objective.Minimize points distance
        |> Result.bind (Scored.withWeights [ 0; 0; 1; 1 ])
        |> Result.bind (Scored.keep [ 9 ])
        |> Result.map (Scored.withBestResponse false (List.maxBy snd >> fst))
        |> ok

    Assert.Equal<int>([ 9; 2 ], (Scored.solveWith (SolveOptions(ScoreCalls = 500L)) 2 seed steered |> ok).Portfolio)

    let drawn =
        line |> Scored.onSimulator Objective.Minimize (fun _ -> 4) distance |> ok

    Assert.Equal(3.0, (Scored.evaluate seed drawn [ 1 ] |> ok).Mean)

    let pairs = points |> Matroid.uniform 2 |> ok

    let onNewData =
        Space.ofFamily pairs
        |> Scored.onScenarios Objective.Maximize [ 1..12 ] (fun set _ -> float (Seq.sum set))
        |> Result.bind (Scored.groupedBy (fun day -> if day < 3 then None else Some(day / 2)))
        |> Result.bind (Scored.crossValidate None SolveOptions.Default 1 seed)

    Assert.Equal(11.0, (ok onNewData).Value.Mean, 9)

    let safe =
        Problem.create (Objective.Maximize.WithTail 0.5) pairs (points |> Distribution.bernoulli (fun _ -> 0.5) |> ok)

    Assert.Equal(1.0, (Estimator.score seed (ok safe) [ [ 0; 1 ] ] |> ok).Mean)

[<Fact>]
let ``a finished contest has its winnings and standings`` () =
    let contest =
        result {
            let! family = four |> Matroid.uniform 1
            let! values = four |> Distribution.normal (fun _ -> 0.0) (fun _ -> 0.0)
            let! skewed = values |> Distribution.withSkew (fun _ -> 1.0)
            let! points = skewed |> Distribution.withMeans float
            let! problem = Problem.maximize family points
            let! against = problem |> Problem.againstRivals [ 5.0; 3.0; 1.0 ] [ [ 2 ] ]
            return! against |> Problem.counting Counting.All
        }
        |> ok

    let entries = [ [ 3 ]; [ 1 ] ]
    Assert.Equal(2.0, (contest |> Problem.payout (Some 2.0) seed entries |> ok).Profit.Mean)
    Assert.Equal<int list>([ 1; 3 ], [ for standing in contest |> Problem.standings entries |> ok -> standing.Place ])
