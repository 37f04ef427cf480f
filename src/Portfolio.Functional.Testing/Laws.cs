using FsCheck;
using FsCheck.Fluent;

namespace Portfolio.Functional.Testing;

/// <summary>
/// What the library assumes of each kind of extension, as FsCheck properties. A law that fails shrinks its case, and says in its label
/// what went wrong. A law that passes is evidence, and not a proof.
/// </summary>
public static class Laws
{
    /// <summary>A test of independence keeps the three matroid axioms. A counterexample shrinks to the fewest elements.</summary>
    public static Property Matroid<T>(IEnumerable<T> elements, Func<IReadOnlyList<T>, bool> isIndependent)
        where T : notnull
    {
        var law = new MatroidLaw<T>([.. elements.Distinct()], isIndependent);
        return ForAll(law.Cases, law.Fault);
    }

    /// <summary>
    /// Under weights of either sign, an oracle gives a feasible solution, the same one each time, and none is heavier. Up to 14
    /// elements it is compared with every feasible set, and beyond that with nearby sets and with its own other answers. The test
    /// of feasibility must take a set in any order.
    /// </summary>
    public static Property Oracle<T>(
        IEnumerable<T> elements,
        Func<Func<T, double>, IEnumerable<T>> best,
        Func<IReadOnlyList<T>, bool> isFeasible
    )
        where T : notnull
    {
        var law = new OracleLaw<T>([.. elements.Distinct()], best, isFeasible, only: null);
        return ForAll(law.Cases, law.Fault);
    }

    /// <summary>
    /// The law of exactness for an oracle that takes no negative weight, and finds the heaviest solution or the lightest.
    /// </summary>
    public static Property NonNegativeOracle<T>(
        IEnumerable<T> elements,
        Sense sense,
        Func<Func<T, double>, IEnumerable<T>> best,
        Func<IReadOnlyList<T>, bool> isFeasible
    )
        where T : notnull
    {
        var law = new OracleLaw<T>([.. elements.Distinct()], best, isFeasible, sense);
        return ForAll(law.Cases, law.Fault);
    }

    /// <summary>A sampler gives one finite value for each element, and a seed's values stay the same whatever else is drawn.</summary>
    public static Property Sampler<T>(IEnumerable<T> elements, Func<Seed, IEnumerable<double>> sampler)
        where T : notnull
    {
        T[] all = [.. elements];
        return ForAll(PurityLaws.Seeds, seed => PurityLaws.SamplerFault(all, sampler, seed));
    }

    /// <summary>A score is a finite number, and is the same when it is asked for again, after another pair has been scored.</summary>
    public static Property Score<TSolution, TScenario>(
        Arbitrary<TSolution> solutions,
        Arbitrary<TScenario> scenarios,
        Func<TSolution, TScenario, double> score
    )
    {
        var pairs = Arb.Zip(solutions, scenarios);
        return ForAll(Arb.Zip(pairs, pairs), two => PurityLaws.ScoreFault(score, two.Item1, two.Item2));
    }

    /// <summary>
    /// A contention resolution scheme keeps an independent part of each sample, has the balance that it claims, and is monotone.
    /// The last two are statistical: a sound scheme fails 100 cases with probability under one in a million. They see a balance that
    /// is overstated by more than about 0.03, and a chance that rises by more than about 0.05.
    /// </summary>
    public static Property Scheme(Func<FractionalPoint<int>, ContentionScheme<int>> build) =>
        Scheme(build, Arbitraries.Points());

    /// <summary>The laws of contention resolution on these points alone, for a scheme that serves only some matroids or scales.</summary>
    public static Property Scheme(
        Func<FractionalPoint<int>, ContentionScheme<int>> build,
        Arbitrary<SmallPoint> points
    ) =>
        ForAll(Arb.Zip(points, PurityLaws.Seeds), both =>
            new SchemeLaw<int>(both.Item1.Point, build(both.Item1.Point), both.Item2).Fault()
        );

    /// <summary>
    /// The laws of contention resolution at points of your own, of any size, each built into a scheme once. Above 8 positive coordinates
    /// the law tries random samples, and not all. No points at all throws.
    /// </summary>
    public static Property Scheme<T>(
        Func<FractionalPoint<T>, ContentionScheme<T>> build,
        IEnumerable<FractionalPoint<T>> points
    )
        where T : notnull
    {
        var schemes = points
            .Select(point => (Point: point, Scheme: new Lazy<ContentionScheme<T>>(() => build(point))))
            .ToArray();
        ArgumentOutOfRangeException.ThrowIfZero(schemes.Length, nameof(points));
        return ForAll(Arb.Zip(Gen.Choose(0, schemes.Length - 1).ToArbitrary(), PurityLaws.Seeds), both =>
        {
            var (point, scheme) = schemes[both.Item1];
            return new SchemeLaw<T>(point, scheme.Value, both.Item2).Fault() is { } fault
                ? $"At point {both.Item1}: {fault}"
                : null;
        });
    }

    /// <summary>
    /// A filter for the paper's method is repeatable, and gives sets of the matroid's elements that each hold the one before. The last
    /// holds a heaviest independent set.
    /// </summary>
    public static Property Filter(Func<Matroid<int>, Func<int, double>, IEnumerable<IEnumerable<int>>> filter) =>
        ForAll(Arbitraries.PaperProblems(), small => PartLaws.FilterFault(filter, small));

    /// <summary>
    /// A mixer for the paper's method is repeatable, and gives k samples of its prefix. No element is in more of them, on average, than
    /// the prefix's point allows. A sound mixer fails 100 cases with probability under one in a million. An excess under about 0.07 can be missed.
    /// </summary>
    public static Property Mixer(Func<PaperPrefix<int>, int, Seed, IEnumerable<IEnumerable<int>>> mixer) =>
        ForAll(Arb.Zip(Arbitraries.PaperProblems(), PurityLaws.Seeds), both =>
            PartLaws.MixerFault(mixer, both.Item1, both.Item2)
        );

    /// <summary>Along random walks from the family's solutions, a move gives a feasible solution, and the same one under the same seed.</summary>
    public static Property Moves<T>(
        Family<T> family,
        Func<Solution<T>, Seed, IEnumerable<T>> neighbour,
        Func<IReadOnlyList<T>, bool> isFeasible
    )
        where T : notnull =>
        ForAll(PurityLaws.Seeds, seed => SearchLaws.MovesFault(family, neighbour, isFeasible, seed));

    /// <summary>
    /// On the scores from low to high, a utility is finite and repeatable, and never falls as the score gets better. A range that is
    /// reversed or not finite throws.
    /// </summary>
    public static Property Utility(Func<double, double> utility, Sense sense, double low, double high) =>
        double.IsFinite(low) && double.IsFinite(high) && low <= high
            ? ForAll(PurityLaws.Seeds, seed => SearchLaws.UtilityFault(utility, sense, low, high, seed))
            : throw new ArgumentException("The scores must run from a finite low up to a finite high.", nameof(high));

    /// <summary>
    /// Each of the paper's disjoint greedy bases is the heaviest independent set outside the earlier ones, so their masses
    /// never rise.
    /// </summary>
    public static Property PrefixMonotonicity<T>(Matroid<T> matroid)
        where T : notnull => ForAll(PaperLaws<T>.Cases(matroid), part => new PaperLaws<T>(matroid, part).PrefixFault());

    /// <summary>For every t, the greedy base is at least as likely as any independent set to hold t active elements or more.</summary>
    public static Property StochasticDominance<T>(Matroid<T> matroid)
        where T : notnull =>
        ForAll(PaperLaws<T>.Cases(matroid), part => new PaperLaws<T>(matroid, part).DominanceFault());

    /// <summary>An element adds no more rank to a larger set, and a solution adds no more value to a larger portfolio.</summary>
    public static Property Submodularity<T>(Matroid<T> matroid)
        where T : notnull =>
        ForAll(PaperLaws<T>.Cases(matroid), part => new PaperLaws<T>(matroid, part).SubmodularityFault());

    // A case passes when there is nothing to say of it.
    private static Property ForAll<TCase>(Arbitrary<TCase> cases, Func<TCase, string?> fault) =>
        Prop.ForAll(cases, each => fault(each) is { } words ? false.Label(words) : true.ToProperty());
}
