using BenchmarkDotNet.Attributes;

namespace Portfolio.Functional.Benchmarks;

/// <summary>Each kernel on one block of 4,096 draws, by vector and by scalar.</summary>
[MemoryDiagnoser]
[InProcess]
[WarmupCount(2)]
[IterationCount(4)]
[IterationTime(100)]
public class Kernels
{
    private const int Draws = 4096;
    private const int Words = Draws / 64;

    private readonly int[] _twenty = Sets.All(20);
    private readonly ulong[][] _rows = Array.ConvertAll(Sets.All(20), e =>
        Array.ConvertAll(Sets.All(Words), word => new Seed(1).Split(e).Bits(word))
    );
    private readonly float[][] _columns = Array.ConvertAll(Sets.All(4), e =>
        Array.ConvertAll(Sets.All(Draws), s => (float)new Seed(2).Split(e).Normal(s))
    );
    private readonly ulong[] _bits = new ulong[Words];
    private readonly float[] _scores = new float[Draws];
    private readonly Counters _score = new(Words, 5);
    private readonly Counters _best = new(Words, 5);

    [Params(true, false)]
    public bool Vector { get; set; }

    [Benchmark]
    public void BernoulliDraws()
    {
        if (Vector)
            BernoulliKernel.Fill(0.3, new(1), _bits);
        else
            BernoulliKernel.FillScalar(0.3, new(1), _bits);
    }

    [Benchmark]
    public void NormalDraws()
    {
        if (Vector)
            NormalKernel.Fill(1, new(1), _scores);
        else
            NormalKernel.FillScalar(1, new(1), _scores);
    }

    [Benchmark]
    public void CountTwenty()
    {
        if (Vector)
            _score.Count(_rows, _twenty);
        else
            _score.CountScalar(_rows, _twenty);
    }

    [Benchmark]
    public void MaxOfCounts()
    {
        if (Vector)
            _best.Max(_best, _score);
        else
            _best.MaxScalar(_best, _score);
    }

    [Benchmark]
    public void AddColumn() => ScoreKernel.Add(_columns[0], 1, _scores, Vector);

    [Benchmark]
    public double GainOfMove() => ScoreKernel.Gain(_columns[0], _columns[1], 2, _columns[2], _columns[3], Vector);
}
