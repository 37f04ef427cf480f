using FsCheck;
using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Core;

namespace Portfolio.Functional.Testing;

/// <summary>
/// The <see cref="Laws"/> for F#. Each takes a function just as <c>Portfolio.Functional.FSharp</c> does: curried, with the seed before
/// the data, and giving a list, an array or any other sequence.
/// </summary>
public static class FSharpLaws
{
    /// <summary>The law for the test that <c>Matroid.ofIndependence</c> takes.</summary>
    public static Property Matroid<T>(IEnumerable<T> elements, FSharpFunc<FSharpList<T>, bool> isIndependent)
        where T : notnull => Laws.Matroid(elements, OnLists(isIndependent));

    /// <summary>The law for the oracle that <c>Family.ofOracle</c> takes.</summary>
    public static Property Oracle<T, TSet>(
        IEnumerable<T> elements,
        FSharpFunc<FSharpFunc<T, double>, TSet> best,
        FSharpFunc<FSharpList<T>, bool> isFeasible
    )
        where T : notnull
        where TSet : IEnumerable<T> =>
        Laws.Oracle(elements, weight => best.Invoke(FuncConvert.FromFunc(weight)), OnLists(isFeasible));

    /// <summary>The law for the oracle that <c>Family.ofNonNegativeOracle</c> takes.</summary>
    public static Property NonNegativeOracle<T, TSet>(
        IEnumerable<T> elements,
        Sense sense,
        FSharpFunc<FSharpFunc<T, double>, TSet> best,
        FSharpFunc<FSharpList<T>, bool> isFeasible
    )
        where T : notnull
        where TSet : IEnumerable<T> =>
        Laws.NonNegativeOracle(
            elements,
            sense,
            weight => best.Invoke(FuncConvert.FromFunc(weight)),
            OnLists(isFeasible)
        );

    /// <summary>The law for the sampler that <c>Distribution.ofSampler</c> takes.</summary>
    public static Property Sampler<T, TValues>(IEnumerable<T> elements, FSharpFunc<Seed, TValues> sampler)
        where T : notnull
        where TValues : IEnumerable<double> => Laws.Sampler(elements, seed => sampler.Invoke(seed));

    /// <summary>The law for the score that <c>Scored.onScenarios</c> takes.</summary>
    public static Property Score<TSolution, TScenario>(
        Arbitrary<TSolution> solutions,
        Arbitrary<TScenario> scenarios,
        FSharpFunc<TSolution, FSharpFunc<TScenario, double>> score
    ) => Laws.Score(solutions, scenarios, (solution, scenario) => score.Invoke(solution).Invoke(scenario));

    /// <summary>The law for the filter that <c>Paper.withFilter</c> takes.</summary>
    public static Property Filter<TSets, TSet>(
        FSharpFunc<FSharpFunc<int, double>, FSharpFunc<Matroid<int>, TSets>> filter
    )
        where TSets : IEnumerable<TSet>
        where TSet : IEnumerable<int> =>
        Laws.Filter(
            (matroid, probability) =>
                filter.Invoke(FuncConvert.FromFunc(probability)).Invoke(matroid).Cast<IEnumerable<int>>()
        );

    /// <summary>The law for the mixer that <c>Paper.withMixer</c> takes.</summary>
    public static Property Mixer<TSets, TSet>(
        FSharpFunc<int, FSharpFunc<Seed, FSharpFunc<PaperPrefix<int>, TSets>>> mixer
    )
        where TSets : IEnumerable<TSet>
        where TSet : IEnumerable<int> =>
        Laws.Mixer((prefix, k, seed) => mixer.Invoke(k).Invoke(seed).Invoke(prefix).Cast<IEnumerable<int>>());

    /// <summary>The law for the scheme that <c>Paper.withScheme</c> takes. It is built under seed 0.</summary>
    public static Property Scheme(FSharpFunc<Seed, FSharpFunc<FractionalPoint<int>, ContentionScheme<int>>> build) =>
        Laws.Scheme(build.Invoke(default).Invoke);

    /// <summary>The same, at points of your own.</summary>
    public static Property Scheme<T>(
        FSharpFunc<Seed, FSharpFunc<FractionalPoint<T>, ContentionScheme<T>>> build,
        IEnumerable<FractionalPoint<T>> points
    )
        where T : notnull => Laws.Scheme(build.Invoke(default).Invoke, points);

    /// <summary>The law for the moves that <c>Problem.withMoves</c> takes.</summary>
    public static Property Moves<T, TSet>(
        Family<T> family,
        FSharpFunc<Seed, FSharpFunc<Solution<T>, TSet>> neighbour,
        FSharpFunc<FSharpList<T>, bool> isFeasible
    )
        where T : notnull
        where TSet : IEnumerable<T> =>
        Laws.Moves(family, (solution, seed) => neighbour.Invoke(seed).Invoke(solution), OnLists(isFeasible));

    /// <summary>The law for a utility of the scores from low to high.</summary>
    public static Property Utility(FSharpFunc<double, double> utility, Sense sense, double low, double high) =>
        Laws.Utility(utility.Invoke, sense, low, high);

    private static Func<IReadOnlyList<T>, bool> OnLists<T>(FSharpFunc<FSharpList<T>, bool> test) =>
        set => test.Invoke(ListModule.OfSeq(set));
}
