namespace Portfolio.Functional.Properties;

/// <summary>Each vector kernel gives the very bits of its scalar form, and both mean what they say.</summary>
public class Kernels
{
    [Fact]
    public void The_generators_match_their_published_outputs()
    {
        Assert.Equal(
            [6457827717110365317, 3203168211198807973, 9817491932198370423, 4593380528125082431, 16408922859458223821],
            Range(5).Select(i => new Seed(1234567).Bits(i))
        );

        // These are from NumPy's SFC64, with the same state.
        var generator = new Sfc64(1, 2, 3);
        var outputs = Array.ConvertAll(Range(1000), _ => generator.Next());
        Assert.Equal([4UL, 31, 452984898, 7599825428373823], outputs[..4]);
        Assert.Equal(13040020703513267202, outputs[^1]);
    }

    [Law]
    public void Draws_are_the_same_by_vector_and_by_scalar(Small small)
    {
        foreach (var p in small.P.Append(1e-9).Append(1.0 / 64))
            Assert.Equal(
                Filled<ulong>(320, bits => BernoulliKernel.FillScalar(p, small.Seed, bits)),
                Filled<ulong>(320, bits => BernoulliKernel.Fill(p, small.Seed, bits))
            );
        Assert.Equal(
            Filled<float>(256, values => NormalKernel.FillScalar(2.5f, small.Seed, values)),
            Filled<float>(256, values => NormalKernel.Fill(2.5f, small.Seed, values))
        );
    }

    [Law(30)]
    public void Long_sums_counts_and_orders_are_those_of_plain_loops(Small small)
    {
        var (count, words) = (1 + (int)(140 * small.Seed.Uniform(-1)), 8 * (17 + small.Size));
        var rows = Array.ConvertAll(Range(count), e =>
            Array.ConvertAll(Range(words), word => small.Seed.Split(e).Bits(word) | (word == 0 ? 1UL : 0))
        );
        int Bit(int e, int s) => (int)(rows[e][s / 64] >> s & 1);
        var (counters, any, sums, reals) = (
            new Counters(words, Counters.PlanesFor(count)),
            new ulong[words],
            new float[128],
            new float[128]
        );
        counters.Count(rows, Range(count));
        SumKernel.Bits(sums, 2, [.. rows.Select(row => (row, 3f))], 64, sums);
        SumKernel.Reals(
            reals,
            2,
            [
                .. Range(count)
                    .Select(e => new DrawColumn(
                        Array.ConvertAll(Range(192 + e), s => s < e ? 9f : Bit(e, s - e)),
                        e,
                        3
                    )),
            ],
            64,
            reals
        );
        Assert.All(Range(192), s => Assert.Equal(Range(count).Sum(e => Bit(e, s)), counters[s]));
        Assert.Equal(Range(128).Select(s => 2f + 3 * counters[64 + s]), sums);
        Assert.Equal(sums, reals);
        SumKernel.WholeBits(reals, 1, [.. rows.Select(row => (row, (short)-5))], 64, reals);
        Assert.Equal(Range(128).Select(s => 3f - 2 * counters[64 + s]), reals);
        Assert.Equal(rows.Select(row => MaskKernel.CountBoth(row, rows[0])), new BitsByDraw(rows).Count(rows[0]));
        Assert.Equal(
            Range(64 * words).Sum(s => Bit(0, s) & Bit(count - 1, s)),
            MaskKernel.CountBoth(rows[0], rows[^1])
        );
        MaskKernel.AnyExcept(rows, [0, count / 2], rows[^1], any);
        Assert.Equal(Range(words).Select(word => (rows[0][word] | rows[count / 2][word]) & ~rows[^1][word]), any);
        var weights = Array.ConvertAll(Range(4 * count), e => Math.Round(Math.Pow(small.Seed.Uniform(e), 3), 2) - 0.3);
        Assert.Equal(Range(4 * count).OrderByDescending(e => weights[e]), Sets.Descending(weights));
    }

    // At p = 1/512 every success comes from the spare vector, and reading a bit of it twice would double these pairs.
    // Six standard errors of a count near 1,024: a false alarm has probability under 1e-8.
    [Fact]
    public void Draws_that_share_a_spare_vector_are_independent()
    {
        var bits = Filled<ulong>(1 << 22, bits => BernoulliKernel.Fill(1.0 / 512, new(1), bits));
        var pairs = Range(bits.Length - Lanes.Words)
            .Sum(word => (int)ulong.PopCount(bits[word] & bits[word + Lanes.Words]));
        Assert.InRange(pairs, 1024 - 6 * 32, 1024 + 6 * 32);
    }

    // Six standard errors: a false alarm has probability 2e-9 in each comparison.
    [Fact]
    public void Draws_have_their_distributions()
    {
        const int Count = 1 << 22;
        static void Near(double p, double seen) => Assert.Equal(p, seen / Count, 6 * Math.Sqrt(p * (1 - p) / Count));
        foreach (var p in new[] { 1e-4, 0.1, 1.0 / 3, 0.375, 0.999 })
            Near(
                p,
                Filled<ulong>(Count / 64, bits => BernoulliKernel.Fill(p, new(1), bits))
                    .Sum(word => (int)ulong.PopCount(word))
            );
        var normals = Filled<float>(Count, values => NormalKernel.Fill(1, new(1), values));
        foreach (
            var (z, tail) in new[]
            {
                (-1, 0.8413447461),
                (0, 0.5),
                (0.5, 0.3085375387),
                (2, 0.0227501319),
                (3.5, 0.0002326291),
            }
        )
            Near(tail, normals.Count(value => value > z));
        Near(
            0.1586552539 * 0.1586552539,
            Range(Count).Count(s => normals[s] > 1 && normals[s ^ 16] > 1) / 2.0
                + Range(Count).Count(s => normals[s] < -1 && normals[s ^ 16] < -1) / 2.0
        );
        Near(0.0227501319, Range(Count).Count(s => new Seed(1).Normal(s) > 2));
    }

    [Law(30)]
    public void Bit_sliced_counters_count_compare_and_take_maxima(Small small)
    {
        const int Words = 16;
        var count = small.K == 3 ? 300 : 3 * small.Items.Length + 1;
        var rows = Array.ConvertAll(Range(count), e =>
            Filled<ulong>(Words, bits => BernoulliKernel.Fill(small.K == 3 ? 0.95 : 0.5, small.Seed.Split(e), bits))
        );
        int[] first = Range(count)[1..],
            second = Range(count)[..^small.Size];
        int[] Plain(int[] chosen) => Array.ConvertAll(Range(64 * Words), s => chosen.Count(e => Bit(rows[e], s)));
        var (a, b) = (Plain(first), Plain(second));
        foreach (var vector in new[] { true, false })
        {
            var (x, y) = (
                new Counters(Words, Counters.PlanesFor(count)),
                new Counters(Words, Counters.PlanesFor(count))
            );
            (vector ? x.Count : (Action<ulong[][], int[]>)x.CountScalar)(rows, first);
            y.Count(rows, second);
            Assert.Equal(a, Range(a.Length).Select(s => x[s]));
            Assert.Equal((a.Sum(), a.Sum(score => score * score)), x.Moments());
            Assert.All([0, a[0], 1000], threshold =>
                Assert.Equal(a.Count(score => score >= threshold), x.CountAtLeast(threshold))
            );

            ulong[] ahead = new ulong[Words],
                level = new ulong[Words],
                byOne = new ulong[Words];
            (vector ? x.Compare : (Action<Counters, ulong[], ulong[], ulong[]>)x.CompareScalar)(y, ahead, level, byOne);
            Assert.Equal(
                a.Zip(b, (p, q) => (p > q, p == q, p == q + 1)),
                Range(a.Length).Select(s => (Bit(ahead, s), Bit(level, s), Bit(byOne, s)))
            );
            (vector ? x.Max : (Action<Counters, Counters>)x.MaxScalar)(x, y);
            Assert.Equal(a.Zip(b, Math.Max), Range(a.Length).Select(s => x[s]));
        }
    }

    [Law(30)]
    public void Masks_combine_word_by_word(Small small)
    {
        var words = 1 + small.SeedValue % 300;
        var m = Array.ConvertAll(Range(3), i => Array.ConvertAll(Range(words), word => small.Seed.Split(i).Bits(word)));
        Assert.Equal(Range(words).Sum(w => (int)ulong.PopCount(m[0][w] & m[1][w])), MaskKernel.CountBoth(m[0], m[1]));
        Assert.Equal(
            Range(words).Select(w => (m[0][w] | m[1][w]) & ~m[2][w]),
            Filled<ulong>(words, result => MaskKernel.AnyExcept(m, [0, 1], m[2], result))
        );
        Assert.Equal(
            Range(words).Select(w => m[2][w] ^ ((m[1][w] ^ m[2][w]) & m[0][w])),
            Filled<ulong>(words, result => MaskKernel.Select(m[0], m[1], m[2], result))
        );
    }

    [Law(30)]
    public void Score_kernels_are_the_same_by_vector_and_by_scalar(Small small)
    {
        var count = 32 * (1 + small.SeedValue % 90);
        var x = Array.ConvertAll(Range(4), i =>
            Filled<float>(count, values => NormalKernel.Fill(3, small.Seed.Split(i), values))
        );
        var bits = Array.ConvertAll(Range(count / 16), i => (ushort)small.Seed.Bits(i));
        object[] Run(bool vector)
        {
            float[] scores = new float[count],
                held = new float[count];
            ScoreKernel.Shift(x[0], 0.3f, scores, vector);
            ScoreKernel.Add(x[1], -0.7f, scores, vector);
            ScoreKernel.AddWhere(bits, 1.1f, scores, vector);
            ScoreKernel.Scale(x[3], scores, vector);
            ScoreKernel.Raise(x[2], scores, vector);
            ScoreKernel.Clamp(scores, x[3], 2, held, vector);
            return
            [
                scores,
                held,
                ScoreKernel.Gain(x[0], x[1], 2, held, x[2], vector),
                ScoreKernel.Dot(x[0], x[1], vector),
                Filled<ushort>(count / 16, marks => ScoreKernel.MarkNear(scores, x[3], 1, 0.5f, marks, vector)),
                Filled<ushort>(count / 16, marks => ScoreKernel.Mark(scores, x[3], 0.5f, marks, vector)),
            ];
        }
        Assert.Equal(Run(false), Run(true));
        Assert.Equal(x[0].Zip(x[1], (a, b) => (double)a * b).Sum(), ScoreKernel.Dot(x[0], x[1]), 0.01);
    }

    [Law(30)]
    public void Leaders_give_every_entrys_best_rival_as_scores_change(Small small)
    {
        float[] Tied(int stream) => Array.ConvertAll(Range(64), s => (float)(small.Seed.Split(stream).Bits(s) % 4));
        foreach (var vector in new[] { true, false })
        {
            var (leaders, scores, emptied) = (new Leaders(64), Array.ConvertAll(Range(small.K + 1), Tied), new int[64]);
            foreach (var j in Range(scores.Length))
                leaders.Enter(j, scores[j], vector);
            foreach (var step in Range(8))
            {
                var (j, next) = (step % scores.Length, Tied(10 + step));
                var count = leaders.Withdraw(j, scores[j], next, emptied, vector);
                leaders.Enter(j, scores[j] = next, vector);
                leaders.Refill(emptied.AsSpan(0, count), scores, vector);
                Assert.All(Range(scores.Length), i =>
                    Assert.Equal(
                        Range(64).Select(s => scores.Where((_, other) => other != i).Max(row => row[s])),
                        Filled<float>(64, rival => leaders.Rival(i, -1, rival, vector))
                    )
                );
            }
        }
    }

    private static bool Bit(ulong[] mask, int s) => (mask[s / 64] >> s & 1) == 1;

    private static T[] Filled<T>(int count, Action<T[]> fill)
    {
        var values = new T[count];
        fill(values);
        return values;
    }
}
