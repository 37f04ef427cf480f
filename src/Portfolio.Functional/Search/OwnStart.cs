namespace Portfolio.Functional;

/// <summary>A solution within an entry's limits, as like some given one as is allowed, or null if none is found.</summary>
internal delegate TSolution? Fitter<TSolution>(Query limits, Meter meter);

/// <summary>
/// A caller's portfolio as a start. Its solutions take the open places in order. Each is repaired if it does not fit its place,
/// and is dropped if it cannot be.
/// </summary>
/// <param name="isWarm">Whether it was given as it stands, and not by a function.</param>
/// <param name="build">The solutions, from k and a seed.</param>
/// <param name="any">For a place that they leave empty, under rules.</param>
internal sealed class OwnStart<TSolution>(
    bool isWarm,
    Func<int, Seed, IEnumerable<Fitter<TSolution>>> build,
    Fitter<TSolution> any
) : IStart<TSolution>
    where TSolution : class, ISolution
{
    public string Name => isWarm ? "warm start" : "your start";

    public string Description => "Take the given solutions, and repair or drop any that are not allowed.";

    public TSolution[][] Build(SearchContext<TSolution> context)
    {
        var waiting = new Queue<Fitter<TSolution>>(build(context.K, context.Seed.Split(Streams.Own)));
        var (admission, meter) = (
            context.Admission,
            context.Calls.Track(context.Workers.Meter(calls: context.Calls.Left))
        );
        List<TSolution> held = [.. context.Entries.Kept<TSolution>()];
        List<TSolution> chosen = [];
        foreach (var place in context.Entries.Movable(context.K))
        {
            var limits = admission.IsFree
                ? new([])
                : context
                    .Entries[place]
                    .Narrow(
                        admission.Limits(
                            held.AsSets(),
                            context.Problem.Family!.Count,
                            later: context.K - held.Count - 1
                        )
                    );
            TSolution? fitted = null;
            while (fitted is null && waiting.TryDequeue(out var fit))
                fitted = fit(limits, meter) is { } solution && !held.Contains(solution) ? solution : null;
            if (!admission.IsFree && (fitted ??= any(limits, meter)) is null)
                return [];
            if (fitted is null)
                break;
            held.Add(fitted);
            chosen.Add(fitted);
        }
        return chosen.Count == 0 ? [] : [context.WithoutRepeats(context.Entries.Fill(chosen), meter)];
    }
}
