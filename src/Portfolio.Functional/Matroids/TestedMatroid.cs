using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Portfolio.Functional;

/// <summary>A matroid known only by a test of whole sets: a user's function, or a list of bases.</summary>
/// <param name="count">The number of elements.</param>
/// <param name="test">Whether a sorted set is independent.</param>
/// <param name="identity">What the test was made from, which decides equality.</param>
/// <param name="isClaimed">Whether the test rests on a user's function.</param>
internal sealed class TestedMatroid(
    int count,
    Func<ReadOnlySpan<int>, bool> test,
    object identity,
    bool isClaimed = false
) : Independence(count)
{
    public override bool IsClaimed => isClaimed;

    public override bool HasDearTests => true;

    protected override object?[] Parts => [Count, identity];

    public static TestedMatroid FromBases(int count, int[][] bases)
    {
        bool IsInSomeBase(int[] set) => bases.Any(basis => set.All(basis.Has));
        return new(count, set => IsInSomeBase([.. set]), bases);
    }

    public override Grower Start() => new Listed(test, Count);

    // An element that keeps being refused has its circuit found. That refuses it without a test, while the other members are held.
    private sealed class Listed(Func<ReadOnlySpan<int>, bool> test, int count) : Grower
    {
        // Finding circuits may take the work that they have saved, and this share of the work of the refusals that they have not.
        private const double Stake = 0.125;

        // A search moves from one solution to another and back, so an element's last few circuits are kept.
        private const int CircuitsEach = 32;

        private readonly List<int> _held = [];
        private readonly bool[] _isHeld = new bool[count];
        private readonly Dictionary<int, List<int[]>> _circuits = [];
        private double _work;
        private double _credit;

        public override double Work => _work;

        [MethodImpl(Lanes.Hot)]
        public override bool CanAdd(int e)
        {
            if (_circuits.TryGetValue(e, out var known) && HoldsAny(known))
            {
                _credit += Cost.UserTest(_held.Count);
                return false;
            }
            if (IsIndependent(_held, e))
                return true;

            _credit += Stake * Cost.UserTest(_held.Count);
            if (known is null)
                _circuits[e] = [];
            else if (_credit > 0)
                Learn(e, known);
            return false;
        }

        public override void Add(int e)
        {
            _held.Insert(_held.Count == 0 || _held[^1] < e ? _held.Count : ~_held.BinarySearch(e), e);
            _isHeld[e] = true;
        }

        public override void Clear()
        {
            foreach (var e in _held)
                _isHeld[e] = false;
            _held.Clear();
        }

        // The shortest front of the held set that is dependent, with the members found so far, ends in another member.
        public override int[] Replaceable(int[] held, int e)
        {
            List<int> members = [];
            List<int> tried = [];
            bool Fits(int front)
            {
                tried.Clear();
                tried.AddRange(CollectionsMarshal.AsSpan(_held)[..front]);
                tried.AddRange(members);
                return IsIndependent(tried, e);
            }

            for (var refused = _held.Count; refused > 0 && Fits(0); refused--)
            {
                for (var fitting = 0; refused - fitting > 1; )
                {
                    var middle = (fitting + refused) / 2;
                    (fitting, refused) = Fits(middle) ? (middle, refused) : (fitting, middle);
                }
                members.Insert(0, _held[refused - 1]);
            }
            return [.. members];
        }

        private void Learn(int e, List<int[]> known)
        {
            var before = _work;
            if (known.Count == CircuitsEach)
                known.RemoveAt(CircuitsEach - 1);
            known.Insert(0, Replaceable([.. _held], e));
            _credit -= _work - before;
        }

        // The one that is held moves to the front, since it is likely to be held next time.
        [MethodImpl(Lanes.Hot)]
        private bool HoldsAny(List<int[]> sets)
        {
            for (var i = 0; i < sets.Count; i++)
            {
                var (set, held) = (sets[i], 0);
                while (held < set.Length && _isHeld[set[held]])
                    held++;
                if (held < set.Length)
                    continue;
                (sets[0], sets[i]) = (set, sets[0]);
                return true;
            }
            return false;
        }

        private bool IsIndependent(List<int> sorted, int with)
        {
            var at = ~sorted.BinarySearch(with);
            sorted.Insert(at, with);
            _work += Cost.UserTest(sorted.Count);
            var isIndependent = test(CollectionsMarshal.AsSpan(sorted));
            sorted.RemoveAt(at);
            return isIndependent;
        }
    }
}
