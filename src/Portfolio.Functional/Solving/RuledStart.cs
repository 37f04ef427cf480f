using LanguageExt;

namespace Portfolio.Functional;

/// <summary>The first portfolio under rules on exposure and difference, and the oracle calls that are left after it.</summary>
internal sealed record RuledStart(Incumbent Incumbent, int Calls)
{
    private const double ListingWork = 4e7;

    // Grouping takes a number of oracle calls that is quadratic in this.
    private const int MostGrouped = 60;

    /// <summary>A proof for a small problem, a negotiated start for any other, or the reason that there is none.</summary>
    public static Either<Failure, RuledStart> Find(Job job, double proofWork)
    {
        var (instance, admission, seed) = (job.Instance, job.Admission, job.Seed.Split(Streams.Candidates));
        var meter = job.Workers.Meter(calls: job.ListingCalls);
        if (Obstacle(job, meter) is { } obstacle)
            return Failure.Infeasible($"No portfolio of {job.K} can keep the rules: {obstacle}.");
        if (job.K == instance.Entries.Kept.Length)
            return new RuledStart(Incumbent.Final(job, [], proved: true), 0);

        AdmissibleChoice? Listed(Seed? draws) =>
            Enumeration
                .Of(instance, Math.Max(ListingWork, proofWork / 10), meter, draws)
                .MatchUnsafe(
                    Right: list => new AdmissibleChoice(instance, list, admission, job.Workers.Meter(proofWork)),
                    Left: _ => null
                );
        var choice = Listed(null);
        if (choice is { IsProved: true, Best: { } optimal })
            return new RuledStart(
                new(optimal, Incumbent.Provisional(job, optimal, 0), 1)
                {
                    Proved = optimal.Length == job.K,
                    Largest = true,
                },
                0
            );

        var negotiating = job.Workers.Meter(job.Work, (job.SearchCalls - meter.CallsMade) / 2);
        var start = choice is { IsProved: true }
            ? null
            : new Negotiation(instance, admission, new(seed), negotiating).Run();
        if (start?.Length != job.K)
            choice ??= Listed(seed);
        if (choice?.Best?.Length > (start?.Length ?? 0))
            start = choice.Best;
        if (start is null or [])
        {
            return choice is { IsProved: true }
                ? Failure.Infeasible($"No portfolio of {job.K} can keep the rules on exposure and difference.")
                : Failure.GaveUp(
                    $"The search gave up before it found a portfolio of {job.K} that keeps the rules on exposure and difference. One may exist."
                );
        }
        var first = new Incumbent(
            start,
            Incumbent.Provisional(job, start, 0),
            start.Length > instance.Entries.Kept.Length ? 0 : 1
        )
        {
            Largest = choice is { IsProved: true },
        };
        return new RuledStart(first, job.SearchCalls - meter.CallsMade - negotiating.CallsMade);
    }

    // Reasons that counting shows.
    private static string? Obstacle(Job job, Meter meter)
    {
        var (instance, admission, name) = (job.Instance, job.Admission, job.Name);
        var (count, free) = (instance.Model.Count, job.K - instance.Entries.Kept.Length);
        if (admission.Violation(instance.Entries.Kept, count, name, later: free) is { } broken)
            return $"with the kept solutions, {broken}";
        foreach (var e in admission.Wanted.Where(e => admission.Least(e) > admission.Most(e)))
            return $"{name(e)} must be in at least {admission.Least(e)} solutions and at most {admission.Most(e)}";
        var never = Array.FindAll(Sets.All(count), e => admission.Most(e) == 0);
        bool IsImpossible(int[] banned) =>
            instance.Oracle.Solve(new(new double[count]) { Banned = banned, Thorough = true }, meter).IsNone;
        if (never.Length > 0 && free > 0 && IsImpossible(never))
            return $"the limits on exposure round down to no solution at all for {Sets.Names(never, name)}, and every solution needs one of them";

        return Crowding(job, meter);
    }

    // Elements that no solution can hold many of together must share the places. Each joins a group that it does not make roomier.
    private static string? Crowding(Job job, Meter meter)
    {
        var (count, free) = (job.Instance.Model.Count, job.K - job.Instance.Entries.Kept.Length);
        var uses = Admission.Uses(job.Instance.Entries.Kept, count);
        int Owed(int e) => job.Admission.Least(e) - uses[e];
        double Room(int[] group) =>
            Math.Floor(
                job.Instance.Oracle.Solve(
                    new(Array.ConvertAll(Sets.All(count), e => group.Has(e) ? 1.0 : 0)),
                    meter
                ).Ceiling + 1e-6
            );
        bool IsCrowded(int[] group) => group.Length > 0 && group.Sum(Owed) > Room(group) * free;

        var owed = Array.FindAll(job.Admission.Wanted, e => Owed(e) > 0);
        List<(int[] Members, double Room)> groups = [];
        foreach (var e in owed.OrderByDescending(Owed).Take(MostGrouped))
        {
            if (groups.FindIndex(group => Room(group.Members.With([e])) == group.Room) is >= 0 and var at)
                groups[at] = (groups[at].Members.With([e]), groups[at].Room);
            else
                groups.Add(([e], Room([e])));
        }
        if (groups.Select(group => group.Members).Append(owed).FirstOrDefault(IsCrowded) is not { } crowded)
            return null;
        foreach (var e in crowded.Take(MostGrouped))
            if (IsCrowded(crowded.Minus([e])))
                crowded = crowded.Minus([e]);
        return $"{Sets.Names(crowded, job.Name)} must appear {crowded.Sum(Owed)} times in {free} solutions, and a solution can hold {Room(crowded)} of them";
    }
}
