namespace Portfolio.Functional;

/// <summary>One candidate of the paper's method, by element positions.</summary>
internal sealed record Mixed<T>(PaperPrefix<T> Prefix, string Mixer, SolutionList Sets, double? Balance)
    where T : notnull;

/// <summary>The paper's Algorithm 1 up to its selection, on any matroid, with the user's parts in place of the paper's.</summary>
internal sealed class PaperSteps<T>(PaperParts<T> parts, Matroid<T> matroid, double[] probabilities, int k)
    where T : notnull
{
    private readonly (string Name, Func<PaperPrefix<T>, int, Seed, IEnumerable<IEnumerable<T>>> Mix)[] _mixers =
        parts.Mixer is { } own ? [("own", own)]
        : Filtering.IsUniform(matroid.Independence) ? [("replacement", Mixing.ByReplacement)]
        : [("coins", Mixing.ByCoins), ("columns", Mixing.ByColumns)];

    /// <summary>The first k disjoint bases, which serve when the optimum is small, and then each prefix's portfolios.</summary>
    public Mixed<T>[] Candidates(Seed seed, Workers workers)
    {
        var prefixes = Filter();
        var sampled = workers.Map(prefixes.Length, i => FromPrefix(prefixes[i], seed.Split(i)));
        return [Disjoint(), .. sampled.SelectMany(portfolios => portfolios)];
    }

    private Mixed<T>[] FromPrefix(PaperPrefix<T> prefix, Seed seed)
    {
        var scheme = new Lazy<ContentionScheme<T>>(() => Scheme(prefix.Point, seed.Split(0)));
        Mixed<T> Portfolio(int mixer)
        {
            var samples = Mix(mixer, prefix, seed.Split(1).Split(mixer));
            SolutionList sets = [.. samples.Select((set, j) => Trim(set, scheme, seed.Split(2).Split(mixer).Split(j)))];
            var balance = scheme.IsValueCreated ? scheme.Value.Balance - scheme.Value.Tolerance : (double?)null;
            return new(prefix, _mixers[mixer].Name, sets, balance);
        }
        return Array.ConvertAll(Sets.All(_mixers.Length), Portfolio);
    }

    private Mixed<T> Disjoint()
    {
        SolutionList bases = [.. Filtering.Peel(matroid.Independence, probabilities).DefaultIfEmpty([]).Take(k)];
        var used = matroid.Ground.Solution(bases.SelectMany(basis => basis));
        return new(new(matroid, used, parts.Scale), "disjoint", bases, Balance: null);
    }

    private PaperPrefix<T>[] Filter()
    {
        double Probability(T element) => probabilities[matroid.Ground.IndexOf(element)];
        return parts.Filter is { } filter
            ? UserCall.Guard("filter", () =>
                filter(matroid, Probability).Select(kept => Filtering.Prefix(matroid, kept, parts.Scale)).ToArray()
            )
            :
            [
                .. Filtering
                    .Prefixes(matroid, Probability)
                    .Select(kept => new PaperPrefix<T>(matroid, kept, parts.Scale)),
            ];
    }

    private SolutionList Mix(int mixer, PaperPrefix<T> prefix, Seed seed)
    {
        var samples = UserCall.Guard("mixer", () =>
            _mixers[mixer].Mix(prefix, k, seed).Take(k + 1).Select(matroid.Ground.Positions).ToArray()
        );
        return samples.Length == k
            ? samples
            : throw new UserFunctionException(
                $"The mixer gave {(samples.Length < k ? "fewer" : "more")} samples than the {k} asked for.",
                "mixer"
            );
    }

    private ContentionScheme<T> Scheme(FractionalPoint<T> point, Seed seed) =>
        parts.Scheme is { } build
            ? UserCall.Guard("scheme", () => build(point, seed))
            : Contention.Balanced(point, seed);

    // Keeping an independent sample whole only raises a scheme's balance, and leaves it monotone.
    private int[] Trim(int[] sample, Lazy<ContentionScheme<T>> scheme, Seed seed)
    {
        var ground = matroid.Ground;
        if (matroid.Independence.IsIndependent(sample))
            return sample;
        var kept = UserCall.Guard("scheme", () =>
            ground.Positions(scheme.Value.Resolve(ground.Solution(sample), seed))
        );
        return matroid.Independence.IsIndependent(kept)
            ? kept
            : throw new UserFunctionException(
                $"The scheme kept {UserCall.Show(ground.Solution(kept))}, which is not independent.",
                "scheme"
            );
    }
}
