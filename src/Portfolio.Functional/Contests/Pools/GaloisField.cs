namespace Portfolio.Functional;

/// <summary>The field with a prime power of elements. An element, or a vector of them, is a number whose digits add without carries.</summary>
internal sealed class GaloisField(int prime, int[] powers)
{
    public int Order => powers.Length + 1;

    /// <summary>The field of this order, if there is one. It tries each polynomial until the powers of x reach every element.</summary>
    public static GaloisField? Of(int order)
    {
        var prime = Enumerable.Range(2, order - 1).First(factor => order % factor == 0);
        if (Math.Pow(prime, Math.Round(Math.Log(order, prime))) != order)
            return null;
        var adding = new GaloisField(prime, []);
        int[] Powers(int remainder)
        {
            var powers = new int[order - 1];
            for (int i = 0, x = 1; i < powers.Length; i++)
                x = Enumerable
                    .Repeat(remainder, (powers[i] = x) * prime / order)
                    .Aggregate(x * prime % order, adding.Add);
            return powers;
        }
        return new(
            prime,
            Enumerable
                .Range(1, order - 1)
                .Where(remainder => remainder % prime > 0)
                .Select(Powers)
                .First(powers => powers.Distinct().Count() == order - 1)
        );
    }

    public int Add(int a, int b) =>
        prime == 2 ? a ^ b
        : a == 0 || b == 0 ? a + b
        : (a + b) % prime + prime * Add(a / prime, b / prime);

    /// <summary>A vector times an element.</summary>
    public int Scale(int vector, int by) =>
        vector == 0 || by == 0
            ? 0
            : (
                vector % Order == 0
                    ? 0
                    : powers[(Array.IndexOf(powers, vector % Order) + Array.IndexOf(powers, by)) % powers.Length]
            )
                + Order * Scale(vector / Order, by);
}
