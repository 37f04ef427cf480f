using System.Numerics;

namespace Portfolio.Functional;

/// <summary>Linear independence of vectors over a prime field, by Gaussian elimination.</summary>
internal sealed class LinearMatroid(long[][] vectors, int prime) : Independence(vectors.Length)
{
    protected override object?[] Parts => [vectors, prime];

    public static bool IsPrime(int number)
    {
        for (long divisor = 2; divisor * divisor <= number; divisor++)
            if (number % divisor == 0)
                return false;
        return number >= 2;
    }

    public override Grower Start() => new Echelon(vectors, prime);

    private sealed class Echelon(long[][] vectors, int prime) : Grower
    {
        private readonly List<(int Pivot, long[] Row)> _rows = [];

        public override bool CanAdd(int e) => Reduce(e).Any(entry => entry != 0);

        public override void Add(int e)
        {
            var row = Reduce(e);
            var pivot = Array.FindIndex(row, entry => entry != 0);
            var inverse = (long)BigInteger.ModPow(row[pivot], prime - 2, prime);
            _rows.Add((pivot, Array.ConvertAll(row, entry => entry * inverse % prime)));
        }

        public override void Clear() => _rows.Clear();

        private long[] Reduce(int e)
        {
            long[] rest = [.. vectors[e]];
            foreach (var (pivot, row) in _rows)
            {
                var factor = prime - rest[pivot];
                for (var i = 0; i < rest.Length; i++)
                    rest[i] = (rest[i] + factor * row[i]) % prime;
            }
            return rest;
        }
    }
}
