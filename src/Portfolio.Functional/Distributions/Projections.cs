using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// A problem needs its table in the family's order, and negated if it is of costs. That is a copy, so problems that need the same
/// one share it. It is held weakly, and goes when the last of them does.
/// </summary>
internal static class Projections
{
    private static readonly ConditionalWeakTable<ValueModel, List<Copy>> Copies = [];

    /// <summary>What <see cref="ValueModel.Project"/> gives.</summary>
    public static ValueModel Shared(ValueModel model, int[] source, double sign)
    {
        if (model.Scenarios is null)
            return model.Project(source, sign);
        var copies = Copies.GetOrCreateValue(model);
        lock (copies)
        {
            copies.RemoveAll(copy => !copy.Model.TryGetTarget(out _));
            foreach (var copy in copies)
                if (copy.Sign == sign && copy.Source.SequenceEqual(source) && copy.Model.TryGetTarget(out var known))
                    return known;
            var made = model.Project(source, sign);
            copies.Add(new(source, sign, new(made)));
            return made;
        }
    }

    private sealed record Copy(int[] Source, double Sign, WeakReference<ValueModel> Model);
}
