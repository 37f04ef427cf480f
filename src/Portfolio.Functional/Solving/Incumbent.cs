namespace Portfolio.Functional;

/// <summary>A method's best portfolio so far.</summary>
internal sealed class Incumbent(int[][] portfolio, double value, double done) : ComparedByValue
{
    public int[][] Portfolio => portfolio;

    public double Value => value;

    public double Done => done;

    /// <summary>Whether no portfolio is better.</summary>
    public bool Proved { get; init; }

    /// <summary>Whether no portfolio has more solutions.</summary>
    public bool Largest { get; init; }

    /// <summary>The relaxation, if the method built one, so that it is not built again for the bound.</summary>
    public MedianRelaxation? Relaxation { get; init; }

    protected override object?[] Parts => [portfolio, value, done];

    public static Incumbent Final(
        Job job,
        IEnumerable<int[]> added,
        bool proved = false,
        MedianRelaxation? relaxation = null
    )
    {
        int[][] portfolio = [.. job.Instance.Entries.Kept.Concat(added).Distinct(Sets.Comparer)];
        return new(portfolio, Provisional(job, portfolio, 0), 1)
        {
            Proved = proved,
            Largest = proved,
            Relaxation = relaxation,
        };
    }

    /// <summary>The value on the draws that every step of a solve shares.</summary>
    public static double Provisional(Job job, int[][] portfolio, double work) =>
        job.Instance.Value(portfolio, new(work, job.Seed.Split(Streams.Progress), job.Workers)).Mean;
}
