/// Each law takes the very function that the wrapper takes, and tells a sound one from a broken one.
module Auditing

open FsCheck
open FsCheck.FSharp
open Xunit
open Portfolio.Functional.FSharp
open Portfolio.Functional.Testing

let private holds (law: Property) =
    Check.One(Config.QuickThrowOnFailure.WithReplay(20250107UL, 12345UL).WithMaxTest(40), law)

let private fails (words: string) (law: Property) =
    Assert.Contains(words, Assert.ThrowsAny<exn>(fun () -> holds law).Message)

let private items = [ 0..5 ]
let private isPair (set: int list) = set.Length <= 2
let private pairs = items |> Matroid.uniform 2 |> Manual.ok

[<Fact>]
let ``a test of independence and an oracle`` () =
    let isMatching set =
        set |> List.forall (fun edge -> not (List.contains (edge + 1) set))

    let heaviest weight =
        items |> List.sortByDescending weight |> List.take 2 |> Array.ofList

    holds (FSharpLaws.Matroid(items, isPair))
    fails "can join the smaller" (FSharpLaws.Matroid(items, isMatching))
    holds (FSharpLaws.NonNegativeOracle(items, Sense.Maximize, heaviest, isPair))
    fails "is feasible and has weight" (FSharpLaws.NonNegativeOracle(items, Sense.Minimize, heaviest, isPair))

[<Fact>]
let ``a sampler, a score and a utility`` () =
    let sampler (seed: Seed) =
        [ for item in items -> seed.Uniform(int64 item) ]

    let numbers = Gen.choose (0, 9) |> Arb.fromGen
    let ratio (solution: int) (scenario: int) = float solution / float scenario
    holds (FSharpLaws.Sampler(items, sampler))
    fails "6 values for 5" (FSharpLaws.Sampler(items.Tail, sampler))
    holds (FSharpLaws.Score(numbers, numbers, fun solution scenario -> float (solution * scenario)))
    fails "must be a number" (FSharpLaws.Score(numbers, Gen.constant 0 |> Arb.fromGen, ratio))
    holds (FSharpLaws.Utility(sqrt, Sense.Maximize, 0, 9))
    fails "never fall" (FSharpLaws.Utility(sin, Sense.Maximize, 0, 9))

[<Fact>]
let ``moves`` () =
    let shift (seed: Seed) (set: Solution<int>) =
        [ for item in set -> (item + int (6.0 * seed.Uniform 0L)) % 6 ]

    holds (FSharpLaws.Moves(pairs, shift, isPair))
    fails "not feasible" (FSharpLaws.Moves(pairs, (fun seed set -> shift seed set @ List.ofSeq set), isPair))

[<Fact>]
let ``the paper's parts`` () =
    let inOrder _ (point: FractionalPoint<int>) =
        point
        |> Contention.ofFunction 0.15 (fun _ sample -> point.Matroid.Greedy sample)

    let lopsided =
        items
        |> Matroid.uniform 1
        |> Result.bind (Filtering.point 1.0 (fun item -> if item = 0 then 0.99 else 0.001))
        |> Manual.ok

    holds (FSharpLaws.Filter Filtering.prefixes)
    fails "does not hold the prefix before it" (FSharpLaws.Filter Filtering.disjointBases)
    holds (FSharpLaws.Mixer Mixing.byColumns)
    fails "where the point allows" (FSharpLaws.Mixer(fun k _ prefix -> List.replicate k prefix.Elements))
    holds (FSharpLaws.Scheme Contention.balanced)
    fails "claims a balance of 0.15" (FSharpLaws.Scheme inOrder)
    fails "At point 0" (FSharpLaws.Scheme(inOrder, [ lopsided ]))

[<Fact>]
let ``the method takes the wrapper's own functions as parts`` () =
    let parts =
        Paper.parts
        |> Paper.withFilter Filtering.prefixes
        |> Paper.withMixer Mixing.byCoins
        |> Paper.withScheme Contention.spanOrder
        |> Paper.withScale 0.5
        |> Paper.withSelection (fun _ portfolios -> portfolios.Length - 1)

    let run =
        Manual.coins (fun _ -> 0.5) pairs |> Paper.run parts 200 (Seed 1UL) |> Manual.ok

    Assert.Equal(Filtering.prefix 0.5 items run.Winner.Prefix.Matroid, run.Winner.Prefix)
    Assert.Equal(0.5, run.Winner.Balance.Value)
