using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// Builds a linear code whose words lie close to every possible word. A code is given by its check matrix. A word's syndrome
/// is the sum of the matrix's columns, each times the word's letter there. The word's distance from the code is then the
/// syndrome's weight: the fewest columns whose multiples add up to it. So the best code has the least total weight.
/// </summary>
/// <remarks>
/// The matrix starts as the identity, and grows a column at a time. Each new column has at least a given weight so far. Taking
/// the first such column gives a lexicode (Conway and Sloane, 1986), among which are the Hamming and Golay codes.
/// </remarks>
internal static class LinearCode
{
    private const int MostSyndromes = 1 << 16;
    private const int MostTries = 300;

    /// <summary>Whether a code of this length, and of as many words as fit in the limit, has few enough syndromes to list.</summary>
    public static bool CanBuild(GaloisField field, int length, int mostWords) =>
        field.Order <= mostWords
        && Math.Pow(field.Order, length - Dimension(field, length, mostWords)) <= MostSyndromes;

    /// <summary>The words of the best code found. Their number is the greatest power of the field's order that fits.</summary>
    public static int[][] Best(GaloisField field, int length, int mostWords, Rng rng, Meter meter)
    {
        var dimension = Dimension(field, length, mostWords);
        var checks = length - dimension;
        var best = (Columns: Array.Empty<int>(), Weight: long.MaxValue);
        for (var attempt = 0; attempt < MostTries; attempt++)
        {
            // The lexicodes, one for each least weight, are tried whatever the work. Random columns follow while it lasts.
            var isLexicode = attempt < checks;
            if (attempt > 0 && (meter.Cancellation.IsCancellationRequested || !(isLexicode || meter.HasWork)))
                break;
            var code = Build(field, checks, dimension, 1 + (attempt + 1) % checks, isLexicode ? null : rng, meter);
            if (code.Weight < best.Weight)
                best = code;
        }
        var messages = Sets.All((int)Math.Pow(field.Order, dimension));
        return Array.ConvertAll(messages, message => Word(field, best.Columns, checks, message));
    }

    private static int Dimension(GaloisField field, int length, int mostWords) =>
        Math.Min(length - 1, (int)Math.Log(mostWords + 0.5, field.Order));

    // A message's own letters, followed by the letters of its syndrome.
    private static int[] Word(GaloisField field, int[] columns, int checks, int message)
    {
        int Letter(int number, int place) => number / (int)Math.Pow(field.Order, place) % field.Order;
        var letters = Array.ConvertAll(Sets.All(columns.Length), place => Letter(message, place));
        var syndrome = 0;
        for (var place = 0; place < columns.Length; place++)
            syndrome = field.Add(syndrome, field.Scale(columns[place], letters[place]));
        return [.. letters, .. Sets.All(checks).Select(place => Letter(syndrome, place))];
    }

    [MethodImpl(Lanes.Hot)]
    private static (int[] Columns, long Weight) Build(
        GaloisField field,
        int checks,
        int dimension,
        int leastWeight,
        Rng? rng,
        Meter meter
    )
    {
        // Under the identity alone, a syndrome's weight is its number of letters that are not 0.
        var weights = new int[(int)Math.Pow(field.Order, checks)];
        for (var syndrome = 1; syndrome < weights.Length; syndrome++)
            weights[syndrome] = weights[syndrome / field.Order] + Math.Sign(syndrome % field.Order);
        var columns = new int[dimension];
        for (var i = 0; i < dimension; i++)
        {
            int[] before = [.. weights];
            var wanted = Math.Min(leastWeight, before.Max());
            var heavyEnough = Array.FindAll(Sets.All(before.Length), syndrome => before[syndrome] >= wanted);
            columns[i] = heavyEnough[rng?.Below(heavyEnough.Length) ?? 0];
            for (var letter = 1; letter < field.Order; letter++)
            {
                var multiple = field.Scale(columns[i], letter);
                for (var syndrome = 0; syndrome < weights.Length; syndrome++)
                    weights[syndrome] = Math.Min(weights[syndrome], before[field.Add(syndrome, multiple)] + 1);
            }
            meter.Charge(3 * Cost.Step * checks * field.Order * weights.Length);
        }
        return (columns, weights.Sum(weight => (long)weight));
    }
}
