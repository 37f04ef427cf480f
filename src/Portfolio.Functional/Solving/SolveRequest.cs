namespace Portfolio.Functional;

/// <summary>Everything that decides a solve.</summary>
internal sealed record SolveRequest<T>(Problem<T> Problem, int K, Seed Seed, SolveOptions Options)
    where T : notnull
{
    /// <summary>What the search works on, if that is not the problem itself: see <see cref="SamplerDraws"/>.</summary>
    public Problem<T>? Searched { get; init; }

    /// <summary>The elements that the search works on, if not all of them.</summary>
    public Shortlist? Shortlist { get; init; }

    public Instance Instance => Shortlist?.Instance ?? (Searched ?? Problem).Instance;

    /// <summary>The same request, with a shortlist if one applies. The other methods follow their recipes on every element.</summary>
    public SolveRequest<T> Shortlisted() =>
        Options.Method == Method.Auto ? this with { Shortlist = Shortlist.For(Instance, K) } : this;

    public SearchContext Context(CancellationToken cancellation) =>
        Methods.Context(Instance, K, Seed, Options, share: 1, cancellation) with
        {
            Name = e => Problem.Family.Ground.Name(Shortlist?.Elements[e] ?? e),
        };

    /// <summary>One of the search's solutions, in the positions of the whole problem.</summary>
    public Point InWhole(Point found) => Shortlist is null ? found : new(Shortlist.Elements.Pick(found.Elements));

    /// <summary>The faults in the request itself.</summary>
    public Checks Check() =>
        Estimator
            .Threads(Options.Threads)
            .Size(Problem.Instance, K)
            .Require(
                Enum.IsDefined(Options.Method) && Enum.IsDefined(Options.Effort),
                "The method or the effort is not one of those defined."
            )
            .OracleCalls(Options)
            .Require(
                Options.SamplerCalls is null or >= SamplerBudget.Least,
                $"The limit on sampler calls is {Options.SamplerCalls}: it must be at least {SamplerBudget.Least}.",
                "calls"
            );
}
