using System.Collections;
using System.Globalization;

namespace Portfolio.Functional.Learning;

/// <summary>One solver's run in a schedule.</summary>
/// <param name="Solver">What runs.</param>
/// <param name="Seconds">How long it may run before the next takes over.</param>
/// <typeparam name="T">The caller's solver type.</typeparam>
public readonly record struct Turn<T>(T Solver, double Seconds);

/// <summary>Solvers that share one core. They run once each, in this order, until one solves the task.</summary>
/// <typeparam name="T">The caller's solver type.</typeparam>
public sealed record Schedule<T> : IReadOnlyList<Turn<T>>
    where T : notnull
{
    private readonly Turn<T>[] _turns;

    /// <summary>Collects the turns in running order.</summary>
    public Schedule(IEnumerable<Turn<T>> turns) => _turns = [.. turns];

    /// <summary>The number of turns.</summary>
    public int Count => _turns.Length;

    /// <summary>A turn by position, from 0.</summary>
    public Turn<T> this[int index] => _turns[index];

    /// <summary>Which turn solves a task, from 0, and when. Null if none does.</summary>
    /// <param name="time">The seconds that a solver needs for the task. Infinity or NaN means that it fails, and uses up its turn.</param>
    public (int Turn, double Seconds)? Play(Func<T, double> time)
    {
        var elapsed = 0.0;
        foreach (var (place, (solver, seconds)) in _turns.Index())
        {
            if (time(solver) is var needed && needed <= seconds)
                return (place, elapsed + needed);
            elapsed += seconds;
        }
        return null;
    }

    /// <summary>The turns in running order.</summary>
    public IEnumerator<Turn<T>> GetEnumerator() => ((IEnumerable<Turn<T>>)_turns).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Whether both have the same turns in the same order.</summary>
    public bool Equals(Schedule<T>? other) => other is not null && _turns.SequenceEqual(other._turns);

    /// <summary>A hash of the turns.</summary>
    public override int GetHashCode() => _turns.Aggregate(0, HashCode.Combine);

    /// <summary>The turns in brackets, such as <c>[tabu 3 s, anneal 57 s]</c>.</summary>
    public override string ToString() =>
        $"[{string.Join(", ", _turns.Select(turn => string.Create(CultureInfo.InvariantCulture, $"{turn.Solver} {turn.Seconds:0.###} s")))}]";
}
