namespace Portfolio.Functional;

public sealed partial record Problem<T>
{
    /// <summary>The opponents and prizes, or null if the objective is the portfolio's own best score.</summary>
    public Contest? Contest =>
        _steering.Goal is PrizeByPlace own
            ? new(own.Opponents, own.Prizes.Amounts, own.CountsAll ? Counting.All : Counting.Best)
            : null;
}
