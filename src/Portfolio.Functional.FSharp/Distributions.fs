namespace Portfolio.Functional.FSharp

type private Distributions = Portfolio.Functional.Distribution

/// Builds distributions over distinct elements. A score is the sum of a solution's values.
[<RequireQualifiedAccess>]
module Distribution =
    /// Independent elements, each worth 1 with its probability and else 0.
    let bernoulli (probability: 'T -> float) (elements: seq<'T>) : Result<Distribution<'T>, Failure> =
        Distributions.Bernoulli(elements, probability) |> toResult

    /// Independent elements, each worth its payoff with its probability and else 0.
    let payoffs
        (probability: 'T -> float)
        (payoff: 'T -> float)
        (elements: seq<'T>)
        : Result<Distribution<'T>, Failure> =
        Distributions.Bernoulli(elements, probability, payoff) |> toResult

    /// Independent normal values.
    let normal (mean: 'T -> float) (deviation: 'T -> float) (elements: seq<'T>) : Result<Distribution<'T>, Failure> =
        Distributions.Normal(elements, mean, deviation) |> toResult

    /// Independent values that are never negative, with these means and deviations.
    let logNormal (mean: 'T -> float) (deviation: 'T -> float) (elements: seq<'T>) : Result<Distribution<'T>, Failure> =
        Distributions.LogNormal(elements, mean, deviation) |> toResult

    /// Jointly normal values, for at most 2,000 elements.
    let correlatedNormal
        (mean: 'T -> float)
        (covariance: 'T -> 'T -> float)
        (elements: seq<'T>)
        : Result<Distribution<'T>, Failure> =
        Distributions.CorrelatedNormal(elements, mean, fun a b -> covariance a b)
        |> toResult

    /// Normal values, independent except for the listed pairs, at a cost that follows the linked groups.
    let blockNormal
        (mean: 'T -> float)
        (deviation: 'T -> float)
        (correlations: seq<'T * 'T * float>)
        (elements: seq<'T>)
        : Result<Distribution<'T>, Failure> =
        Distributions.BlockNormal(elements, mean, deviation, triples correlations)
        |> toResult

    /// Log-normal values, independent except for the listed pairs, whose logarithms have these correlations.
    let blockLogNormal
        (mean: 'T -> float)
        (deviation: 'T -> float)
        (correlations: seq<'T * 'T * float>)
        (elements: seq<'T>)
        : Result<Distribution<'T>, Failure> =
        Distributions.BlockLogNormal(elements, mean, deviation, triples correlations)
        |> toResult

    /// The same normal values with this skewness, joined by a Gaussian copula.
    let withSkew (skewness: 'T -> float) (normal: Distribution<'T>) : Result<Distribution<'T>, Failure> =
        normal.WithSkew skewness |> toResult

    /// The same values, each moved so that it has this mean.
    let withMeans (mean: 'T -> float) (distribution: Distribution<'T>) : Result<Distribution<'T>, Failure> =
        distribution.WithMeans mean |> toResult

    /// The same values, moved to the means that costs and popularity imply within each group.
    let ifCrowdIsRight
        (cost: 'T -> float)
        (popularity: 'T -> float)
        (group: 'T -> string)
        (distribution: Distribution<'T>)
        : Result<Distribution<'T>, Failure> =
        let mean element = distribution.Mean element

        Portfolio.Functional.Crowd.Means(distribution.Elements, mean, cost, popularity, group)
        |> toResult
        |> Result.bind (fun means -> distribution |> withMeans (fun element -> means[element]))

    /// Marks related rows of a table, by a key for each row, so that they are held out together.
    let groupedBy (groups: seq<'Key>) (table: Distribution<'T>) : Result<Distribution<'T>, Failure> =
        table.GroupedBy(Seq.map Key groups) |> toResult

    /// Adds elements that are each a multiple of another: the new element, its source and the multiple.
    let withMultiples
        (added: seq<'T * 'T * float>)
        (distribution: Distribution<'T>)
        : Result<Distribution<'T>, Failure> =
        distribution.WithMultiples(triples added) |> toResult

    let private optional (numbers: float list option) : seq<float> =
        numbers |> Option.map Seq.ofList |> Option.toObj

    /// A table with a value for each element in every row. Rows weigh the same unless weights are given.
    let scenarios
        (weights: float list option)
        (rows: seq<#seq<float>>)
        (elements: seq<'T>)
        : Result<Distribution<'T>, Failure> =
        Distributions.Scenarios(elements, nested rows, optional weights) |> toResult

    /// A table whose rows list only their non-zero values.
    let sparseScenarios
        (weights: float list option)
        (rows: seq<#seq<'T * float>>)
        (elements: seq<'T>)
        : Result<Distribution<'T>, Failure> =
        Distributions.SparseScenarios(
            elements,
            rows |> Seq.map (Seq.map (fun (element, value) -> struct (element, value))),
            optional weights
        )
        |> toResult

    /// Independent matches, in each of which one outcome happens and is worth 1.
    let matches
        (matchOf: 'T -> 'Match)
        (probability: 'T -> float)
        (outcomes: seq<'T>)
        : Result<Distribution<'T>, Failure> =
        Distributions.Matches(outcomes, (fun outcome -> Key(matchOf outcome)), probability)
        |> toResult

    /// A knockout, from the chance that a team beats a later one. Points double each round unless given.
    let tournament
        (points: float list option)
        (beats: 'Team -> 'Team -> float)
        (teams: seq<'Team>)
        : Result<Distribution<'Team * int>, Failure> =
        Distributions.Tournament(teams, (fun team round -> team, round), (fun a b -> beats a b), optional points)
        |> toResult

    /// A knockout in which a rating gap of the scale gives odds of ten to one.
    let ratedTournament
        (points: float list option)
        (scale: float)
        (rating: 'Team -> float)
        (teams: seq<'Team>)
        : Result<Distribution<'Team * int>, Failure> =
        Distributions.RatedTournament(teams, (fun team round -> team, round), rating, scale, optional points)
        |> toResult

    /// A knockout in which a place may be played for by two teams. A pick is the place and a round.
    let tournamentWithPlayIns
        (points: float list option)
        (beats: 'Team -> 'Team -> float)
        (places: seq<'Team list>)
        : Result<Distribution<'Team list * int>, Failure> =
        Distributions.TournamentWithPlayIns(
            places,
            (fun place -> place :> seq<'Team>),
            (fun place round -> place, round),
            (fun a b -> beats a b),
            optional points
        )
        |> toResult

    /// A knockout, from each team's chance of winning each round.
    let roundChances
        (points: float list option)
        (chance: 'Team -> int -> float)
        (teams: seq<'Team>)
        : Result<Distribution<'Team * int>, Failure> =
        Distributions.RoundChances(
            teams,
            (fun team round -> team, round),
            (fun team round -> chance team round),
            optional points
        )
        |> toResult

    /// The same matches or knockout, once these outcomes have happened.
    let assuming (happened: seq<'T>) (distribution: Distribution<'T>) : Result<Distribution<'T>, Failure> =
        distribution.Assuming happened |> toResult

    /// Any distribution, from a pure function that gives one value for each element, in order.
    let ofSampler (sampler: Seed -> #seq<float>) (elements: seq<'T>) : Result<Distribution<'T>, Failure> =
        Distributions.FromSampler(elements, fun seed -> sampler seed :> seq<float>)
        |> toResult

    /// Splits a table at random into the rows to fit to and this share held out.
    let holdout
        (share: float)
        (seed: Seed)
        (distribution: Distribution<'T>)
        : Result<Distribution<'T> * Distribution<'T>, Failure> =
        distribution.Holdout(share, seed)
        |> toResult
        |> Result.map (fun (struct (fitted, heldOut)) -> fitted, heldOut)
