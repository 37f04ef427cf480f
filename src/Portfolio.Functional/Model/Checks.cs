using System.Globalization;
using LanguageExt;

namespace Portfolio.Functional;

/// <summary>Collects the faults in one constructor's data, so that they are reported together.</summary>
internal sealed class Checks
{
    /// <summary>More faults than this would only bury the first.</summary>
    public const int MostFaults = 50;

    private readonly List<Fault> _faults = [];
    private FailureKind _kind = FailureKind.Invalid;

    public bool Passed => _faults.Count == 0;

    public static string Format(double number) => number.ToString("G10", CultureInfo.InvariantCulture);

    public static string Format(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Name<T>(T element) => $"'{Convert.ToString(element, CultureInfo.InvariantCulture)}'";

    public static bool IsOrdinary(double number) => Math.Abs(number) <= Limits.Magnitude;

    public void Add(string message, string? field = null, int? index = null)
    {
        if (_faults.Count < MostFaults)
            _faults.Add(new(message, field, index));
    }

    public Checks Require(bool holds, string message, string? field = null)
    {
        if (!holds)
            Add(message, field);
        return this;
    }

    /// <summary>Checks the weights of so many scenarios.</summary>
    public Checks Weights(double[] weights, int scenarios)
    {
        for (var row = 0; row < weights.Length; row++)
            if (!(weights[row] >= 0 && IsOrdinary(weights[row])))
                Add(
                    $"The weight of scenario {row + 1} is {Format(weights[row])}: it must be a number from 0 to 1e15.",
                    "weight",
                    row
                );
        return Require(
                weights.Length == scenarios,
                $"There are {weights.Length} weights for {scenarios} scenarios.",
                "weight"
            )
            .Require(
                weights.Length == 0 || weights.Any(weight => weight != 0),
                "Every scenario has weight 0.",
                "weight"
            );
    }

    public bool Within(long count, long limit, string what)
    {
        if (count <= limit)
            return true;
        _kind = FailureKind.TooLarge;
        Add($"There are more than {Format(limit)} {what}, which is the limit.");
        return false;
    }

    /// <summary>The positions of a solution's elements, with its amounts if it has any.</summary>
    public Point KnownPoint<T>(Ground<T> ground, IEnumerable<T> elements, string field, int? index = null)
        where T : notnull
    {
        var set = Known(ground, elements, field, index);
        return elements is Solution<T> { HasAmounts: true } solution
            ? new(set, Array.ConvertAll(set, e => solution.AmountOf(ground[e])))
            : new(set);
    }

    public Ground<T> Ground<T>(IEnumerable<T> elements, bool mayBeEmpty = false)
        where T : notnull
    {
        T[] items = [.. elements.Take(Limits.Elements + 1)];
        if (!Within(items.Length, Limits.Elements, "elements"))
            items = [];
        else if (items.Length == 0 && !mayBeEmpty)
            Add("There are no elements.");
        var ground = new Ground<T>(items);
        if (!ground.IsDistinct)
        {
            for (var e = 0; e < items.Length; e++)
                if (ground.IndexOf(items[e]) != e)
                    Add($"The id {ground.Name(e)} is repeated.", "id", e);
        }
        return ground;
    }

    public double[] Probabilities<T>(Ground<T> ground, Func<T, double> read, string field = "p")
        where T : notnull =>
        Read(ground, read, field, p => p is >= 0 and <= 1, "a probability must lie between 0 and 1");

    public double[] Numbers<T>(Ground<T> ground, Func<T, double> read, string field)
        where T : notnull => Read(ground, read, field, IsOrdinary, "it must be a number no larger than 1e15 in size");

    public double[] NonNegative<T>(Ground<T> ground, Func<T, double> read, string field)
        where T : notnull =>
        Read(ground, read, field, x => x >= 0 && IsOrdinary(x), "it must be a number from 0 to 1e15");

    /// <summary>The positions of elements that the caller names, in order and without repeats.</summary>
    public int[] Known<T>(Ground<T> ground, IEnumerable<T> elements, string field, int? index = null)
        where T : notnull
    {
        var found = new List<int>();
        foreach (var element in elements)
        {
            var e = ground.IndexOf(element);
            if (e >= 0)
                found.Add(e);
            else
                Add($"{Name(element)} is not one of the elements.", field, index);
        }
        return Sets.Sorted(found.Distinct());
    }

    public Either<Failure, TResult> Then<TResult>(Func<TResult> build) => Bind<TResult>(() => build());

    /// <summary>Goes on if nothing is wrong. A fault that a user's function then shows becomes the failure.</summary>
    public Either<Failure, TResult> Bind<TResult>(Func<Either<Failure, TResult>> build) =>
        Passed ? UserFunctionException.Catch(build) : new Failure(_kind, _faults);

    private double[] Read<T>(
        Ground<T> ground,
        Func<T, double> read,
        string field,
        Func<double, bool> valid,
        string rule
    )
        where T : notnull
    {
        var numbers = new double[ground.Count];
        for (var e = 0; e < numbers.Length; e++)
        {
            numbers[e] = read(ground[e]);
            // A repeated id would only repeat the fault of its first appearance.
            if (!valid(numbers[e]) && ground.IndexOf(ground[e]) == e)
                Add($"The {field} of {ground.Name(e)} is {Format(numbers[e])}: {rule}.", field, e);
        }
        return numbers;
    }
}
