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

let seed = Seed 1UL

let orFail outcome =
    outcome
    |> Result.defaultWith (fun (failure: Failure) -> failwith failure.Message)

let coins probability (matroid: Matroid<'T>) =
    matroid.Elements
    |> Distribution.bernoulli probability
    |> Result.bind (Problem.maximize matroid)
    |> orFail

[<Fact>]
let ``algorithm 1 by hand and by the library`` () =
    let probability element = 0.6 / float (1 + element / 3)
    let triples = [ 0..11 ] |> Matroid.uniform 3 |> orFail
    let problem = coins probability triples

    let byHand =
        triples.Elements
        |> Filtering.elementPrefixes probability
        |> Seq.map (fun prefix -> Mixing.repeat 4 seed (fun draw -> Mixing.withReplacement triples.Rank draw prefix))
        |> Estimator.select seed problem
        |> orFail

    let run = problem |> Paper.run Paper.parts 4 seed |> orFail

    for candidate in run.Candidates do
        printfn "%s %O: %.3f" candidate.Mixer candidate.Prefix candidate.Value.Mean

    printfn "%O wins, from %O" run.Winner.Portfolio run.Winner.Prefix

    Assert.Equal<int list>([ 1..12 ], [ for each in Seq.tail run.Candidates -> each.Prefix.Elements.Count ])
    Assert.Equal(run.Candidates |> Seq.map _.Value.Mean |> Seq.max, run.Winner.Value.Mean)
    Assert.InRange((Estimator.evaluate seed problem byHand |> orFail).Mean / run.Winner.Value.Mean, 0.8, 1.2)

[<Fact>]
let ``the algorithm for any matroid by hand`` () =
    let edges =
        [
            for a in 0..4 do
                for b in 0 .. a - 1 -> a, b
        ]

    let forests = edges |> Matroid.graphic id |> orFail
    let problem = coins (fun _ -> 0.3) forests

    let fromPrefix (prefix: BasePrefix<int * int>) =
        let point = prefix.Point 1.0
        let scheme = Contention.balanced (seed.Split 0L) point

        Mixing.repeat 4 (seed.Split 1L) (fun draw ->
            point
            |> Mixing.independent (draw.Split 0L)
            |> Contention.resolve scheme (draw.Split 1L))

    let byHand =
        forests
        |> Filtering.basePrefixes (fun _ -> 0.3)
        |> Seq.map fromPrefix
        |> Estimator.select seed problem
        |> orFail

    // The first prefix gives one tree, which is worth 4 × 0.3.
    Assert.All(byHand, fun forest -> Assert.True(forests.IsIndependent forest))
    Assert.True((Estimator.evaluate seed problem byHand |> orFail).Mean > 1.2)

let bestSampled (run: PaperRun<'T>) =
    run.Candidates |> Seq.tail |> Seq.map _.Value.Mean |> Seq.max

let sparse k =
    let likely = k * int (System.Math.Log2(float k))

    let probability element =
        if element < likely then
            1.0 / float k
        else
            1.0 / float (k * k)

    [ 0 .. k * k - 1 ] |> Matroid.uniform k |> orFail |> coins probability

/// The page's table has these rows, to within the error of their draws and its rounding.
let private tabulated (sizes: int list) (rows: (float * float) list) =
    let page =
        System.IO.File.ReadAllLines(__SOURCE_DIRECTORY__ + "/../../docs/paper.md")


    for size, (worse, better) in List.zip sizes rows do
        let cells = page |> Array.find _.StartsWith($"| {size} |") |> _.Split('|')
        Assert.Equal(float cells[2], worse, 0.03 * worse)
        Assert.Equal(float cells[3], better, 0.03 * better)

    let ratios = [ for worse, better in rows -> better / worse ]
    Assert.All(List.pairwise ratios, fun (smaller, larger) -> Assert.True(larger > smaller + 0.05))

[<Fact>]
let ``disjoint sets fall behind`` () =
    let disjointAndMixed k =
        let run = sparse k |> Paper.run Paper.parts k seed |> orFail
        run.Candidates[0].Value.Mean, bestSampled run

    let rows = List.map disjointAndMixed [ 8; 16; 32 ]

    tabulated [ 8; 16; 32 ] rows

[<Fact>]
let ``prefixes of elements fall behind`` () =
    let cliqueWithPath size =
        let clique =
            [
                for a in 0 .. size - 1 do
                    for b in 0 .. a - 1 -> b, a
            ]

        let path = [ for a in size .. size * size - 1 -> a - 1, a ]

        let probability (_, a) =
            1.0 / float size - (if a < size then 0.0 else 1e-4)

        clique @ path |> Matroid.graphic id |> orFail |> coins probability

    let byElements =
        Paper.parts
        |> Paper.withFilter (fun probability matroid -> Filtering.elementPrefixes probability matroid.Elements)

    let elementsAndBases size =
        let best parts =
            cliqueWithPath size |> Paper.run parts 4 seed |> orFail |> bestSampled

        best byElements, best Paper.parts

    let rows = List.map elementsAndBases [ 6; 10; 14 ]

    tabulated [ 6; 10; 14 ] rows

open Portfolio.Functional.Testing

[<Fact>]
let ``a mixer of one's own is audited and searched from`` () =
    let evenly k (seed: Seed) (prefix: PaperPrefix<int>) =
        let turns element =
            let own = seed.Split(int64 element)
            let count = int (float k * prefix.Point.Coordinate element + own.Uniform(int64 k))
            [ 0 .. k - 1 ] |> List.sortBy (int64 >> own.Uniform) |> List.truncate count

        let dealt = [ for element in prefix.Elements -> element, turns element ]

        [
            for j in 0 .. k - 1 -> dealt |> List.filter (snd >> List.contains j) |> List.map fst
        ]

    FsCheck.Check.QuickThrowOnFailure(FSharpLaws.Mixer evenly)

    let problem = sparse 16

    let run =
        problem |> Paper.run (Paper.parts |> Paper.withMixer evenly) 16 seed |> orFail

    let certified = run.Portfolio |> Solver.certify seed problem |> orFail

    let searched =
        problem
        |> Problem.startFrom run.Portfolio
        |> Result.bind (Solver.solveWith (SolveOptions(Effort = Effort.Quick)) 16 seed)
        |> orFail

    Assert.Equal("own", run.Winner.Mixer)
    Assert.Equal(2.48, certified.Value.Mean, 0.07)
    Assert.Equal(2.59, searched.Value.Mean, 0.07)
    Assert.Equal(2.93, searched.Bound.Value, 0.01)
    Assert.InRange(searched.Value.Mean, certified.Value.High, certified.Bound.Value)

[<Fact>]
let ``laws for F# functions`` () =
    let days = [ 0..6 ]

    let isRun set =
        days |> List.windowed 3 |> List.contains (List.sort set)

    let best weight =
        days |> List.windowed 3 |> List.maxBy (List.sumBy weight)

    FsCheck.Check.QuickThrowOnFailure(FSharpLaws.Oracle(days, best, isRun))

    let law = FSharpLaws.Oracle(days, (fun weight -> best (weight >> abs)), isRun)

    Assert.Contains(
        "is feasible and has weight",
        Assert.ThrowsAny<exn>(fun () -> FsCheck.Check.QuickThrowOnFailure law).Message
    )

[<Fact>]
let ``schedules and features`` () =
    let sizes = [ 1.0 .. 40.0 ]

    let times size =
        if size <= 20.0 then [ 45.0; nan ] else [ nan; 45.0 ]

    let runs =
        RunTimes.create 60.0 [ "tabu"; "branch" ] (List.map times sizes) |> orFail

    let features = Features.ofNumbers [ for size in sizes -> [ size ] ] |> orFail
    let policy = runs |> Policy.fitSchedules None features (Seed 1UL) |> orFail
    let own = policy |> Policy.forTaskAfter 2.0 [ FeatureValue.number 35.0 ] |> orFail

    Assert.Equal<(string * float) list>([ "branch", 58.0 ], Schedule.toList own)
