using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Portfolio.Functional;

/// <summary>Linear independence of vectors over a prime field.</summary>
internal sealed class LinearMatroid(long[][] vectors, int prime) : Independence(vectors.Length)
{
    private readonly Lazy<Func<Grower>> _start = new(() =>
        prime == 2 ? Starter(vectors, new BinaryField()) : Starter(vectors, new PrimeField(prime))
    );

    public override bool HasDearTests => true;

    protected override object?[] Parts => [vectors, prime];

    public static bool IsPrime(int number)
    {
        for (long divisor = 2; divisor * divisor <= number; divisor++)
            if (number % divisor == 0)
                return false;
        return number >= 2;
    }

    public override Grower Start() => _start.Value();

    // The entries at the pivots of an elimination decide independence, so vectors need be no longer than the rank.
    private static Func<Grower> Starter<TField>(long[][] vectors, TField field)
        where TField : struct, IField
    {
        Vector256<ulong>[] Packed(long[] vector, int[] entries)
        {
            var packed = new Vector256<ulong>[field.Blocks(entries.Length)];
            for (var i = 0; i < entries.Length; i++)
                field.Set(packed, i, (ulong)vector[entries[i]]);
            return packed;
        }

        var all = Sets.All(vectors.Length == 0 ? 0 : vectors[0].Length);
        var echelon = new List<(int Pivot, ulong Scale, Vector256<ulong>[] Row)>();
        foreach (var vector in vectors.TakeWhile(_ => echelon.Count < all.Length))
        {
            var rest = Packed(vector, all);
            foreach (var (pivot, scale, row) in echelon)
                field.Add(rest, row, field.Get(rest, pivot), scale);
            if (Array.FindIndex(all, i => field.Get(rest, i) != 0) is >= 0 and var first)
                echelon.Add((first, MinusInverse(field.Get(rest, first), field.Prime), rest));
        }
        int[] pivots = [.. echelon.Select(row => row.Pivot)];
        var shortened = Array.ConvertAll(vectors, vector => Packed(vector, pivots));
        return () => new Basis<TField>(shortened, pivots.Length, field);
    }

    // By Fermat's little theorem.
    private static ulong MinusInverse(ulong entry, ulong prime)
    {
        var inverse = 1UL;
        for (var power = prime - 2; power > 0; power /= 2, entry = entry * entry % prime)
            inverse = power % 2 == 1 ? inverse * entry % prime : inverse;
        return prime - inverse;
    }

    // A basis of the whole space that includes the held vectors, kept as its inverse, as in the revised simplex method. A row of
    // that gives a vector's coordinate in one place of the basis, up to a factor. A vector fits if it has one in a place that is
    // not held. Letting go of a vector, or taking back one that is still in the basis, needs no arithmetic.
    private sealed class Basis<TField> : Grower
        where TField : struct, IField
    {
        private readonly Vector256<ulong>[][] _vectors;
        private readonly TField _field;
        private readonly int _blocks;
        private readonly Vector256<ulong>[] _inverse;

        // The element in each place of the basis, or -1. Each element's place, which is right only if it is there.
        private readonly int[] _elementAt;
        private readonly int[] _placeOf;

        // The places, the held ones first, and where each is in that list.
        private readonly int[] _places;
        private readonly int[] _indexOf;
        private int _held;
        private double _operations;

        public Basis(Vector256<ulong>[][] vectors, int rank, TField field)
        {
            (_vectors, _field, _blocks) = (vectors, field, field.Blocks(rank));
            _inverse = new Vector256<ulong>[rank * _blocks];
            for (var place = 0; place < rank; place++)
                field.Set(Row(place), place, 1);
            (_elementAt, _placeOf) = ([.. Enumerable.Repeat(-1, rank)], new int[vectors.Length]);
            (_places, _indexOf) = (Sets.All(rank), Sets.All(rank));
        }

        public override double Work => _operations * _field.Price(_blocks);

        public override bool CanAdd(int e) => FreePlace(e) >= 0;

        [MethodImpl(Lanes.Hot)]
        public override void Add(int e)
        {
            if (!IsInBasis(e))
                Pivot(e, FreePlace(e));
            var (place, other) = (_placeOf[e], _places[_held]);
            (_places[_indexOf[place]], _indexOf[other]) = (other, _indexOf[place]);
            (_places[_held], _indexOf[place]) = (place, _held);
            _held++;
        }

        public override void Clear() => _held = 0;

        // Those in the basis go first, so that no newcomer pushes one out.
        [MethodImpl(Lanes.Hot)]
        public override void Reset(ReadOnlySpan<int> independent, int without)
        {
            Clear();
            foreach (var e in independent)
                if (e != without && IsInBasis(e))
                    Add(e);
            foreach (var e in independent)
                if (e != without && !IsInBasis(e))
                    Add(e);
        }

        public override int[] Replaceable(int[] held, int e)
        {
            _operations += held.Length;
            return Array.FindAll(held, member => _field.Dot(Row(_placeOf[member]), _vectors[e]) != 0);
        }

        private bool IsInBasis(int e) => _elementAt.Length > 0 && _elementAt[_placeOf[e]] == e;

        [MethodImpl(Lanes.Inline)]
        private Span<Vector256<ulong>> Row(int place) => _inverse.AsSpan(place * _blocks, _blocks);

        [MethodImpl(Lanes.Hot)]
        private int FreePlace(int e)
        {
            if (IsInBasis(e))
                return _placeOf[e];
            var at = _held;
            while (at < _places.Length && _field.Dot(Row(_places[at]), _vectors[e]) == 0)
                at++;
            _operations += at - _held + 1;
            return at < _places.Length ? _places[at] : -1;
        }

        [MethodImpl(Lanes.Hot)]
        private void Pivot(int e, int place)
        {
            var vector = _vectors[e];
            var own = Row(place);
            var scale = MinusInverse(_field.Dot(own, vector), _field.Prime);
            for (var other = 0; other < _places.Length; other++)
                if (other != place)
                    _field.Add(Row(other), own, _field.Dot(Row(other), vector), scale);
            (_elementAt[place], _placeOf[e]) = (e, place);
            _operations += 2 * _places.Length;
        }
    }
}
