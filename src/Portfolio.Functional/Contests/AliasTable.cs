using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>Walker's way to draw a position in proportion to its weight, in one step however many there are.</summary>
internal static class AliasTable
{
    /// <summary>A position that is drawn uniformly stays with its chance in 2^32, or else becomes its alias.</summary>
    /// <param name="weights">None is negative, and some are positive. They are overwritten.</param>
    [MethodImpl(Lanes.Hot)]
    public static (uint Stays, int Alias)[] Of(double[] weights)
    {
        var total = 0.0;
        foreach (var weight in weights)
            total += weight;

        // Positions below the mean wait at the front of the list, and the others at its back.
        var table = new (uint Stays, int Alias)[weights.Length];
        var waiting = new int[weights.Length];
        var (low, high) = (0, weights.Length);
        for (var i = 0; i < weights.Length; i++)
        {
            table[i].Alias = i;
            waiting[(weights[i] = weights[i] / total * weights.Length) < 1 ? low++ : --high] = i;
        }
        while (low > 0 && high < weights.Length)
        {
            var (light, heavy) = (waiting[--low], waiting[high]);
            table[light] = ((uint)(weights[light] * (1L << 32)), heavy);
            if ((weights[heavy] -= 1 - weights[light]) < 1)
                waiting[low++] = waiting[high++];
        }
        return table;
    }

    /// <summary>The position for these random bits.</summary>
    [MethodImpl(Lanes.Inline)]
    public static int Draw((uint Stays, int Alias)[] table, ulong bits)
    {
        var position = (int)((uint)bits * (ulong)table.Length >> 32);
        var (stays, alias) = table[position];
        return alias + (bits >> 32 < stays ? 1 : 0) * (position - alias);
    }
}
