namespace Portfolio.Functional;

/// <summary>Everything that decides a solve.</summary>
internal sealed record SolveRequest<T>(Problem<T> Problem, int K, Seed Seed, SolveOptions Options)
    where T : notnull
{
    /// <summary>What the search works on, if that is not the problem itself: see <see cref="SamplerDraws"/>.</summary>
    public Problem<T>? Searched { get; init; }

    public SearchContext Context(CancellationToken cancellation) =>
        Methods.Context((Searched ?? Problem).Instance, K, Seed, Options, share: 1, cancellation) with
        {
            Name = Problem.Family.Ground.Name,
        };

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
