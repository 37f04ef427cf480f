using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Portfolio.Functional;

/// <summary>The sets that leave a base of another matroid, the primal, among the other elements.</summary>
internal sealed class DualMatroid(Independence primal) : Independence(primal.Count)
{
    public override bool IsClaimed => primal.IsClaimed;

    public override double GreedyCost => primal.GreedyCost + Cost.Greedy(Count, Count);

    public override bool HasDearTests => true;

    protected override object?[] Parts => [primal];

    public override Independence Dual() => primal;

    public override Grower Start() => new Avoiding(primal);

    public override int RankOf(IEnumerable<int> set) => Greedy(set).Length;

    /// <summary>Greedy takes just what the primal's greedy leaves, if that begins with the unlisted elements and goes backwards.</summary>
    public override int[] Greedy(IEnumerable<int> order)
    {
        int[] listed = [.. order];
        var sorted = Sets.Sorted(listed);
        Array.Reverse(listed);
        return sorted.Minus(primal.Greedy(Sets.All(Count).Minus(sorted).Concat(listed)));
    }

    // Keeps a base of the primal that avoids the held set. The elements in neither are spare. A spare element fits, and so does
    // one of the base that a spare can replace.
    private sealed class Avoiding(Independence primal) : Grower
    {
        private readonly Grower _primal = primal.Start();
        private readonly bool[] _isHeld = new bool[primal.Count];
        private readonly bool[] _isInBase = new bool[primal.Count];
        private readonly List<int> _base = [];
        private int _held;
        private double _steps;

        // The union of the spares' circuits. It is found once as many elements have been tested singly as there are spares.
        private readonly bool[] _isReplaceable = new bool[primal.Count];
        private bool _knowsCircuits;
        private int _singleTests;

        // The last single test's element and the spare that replaces it, while nothing has changed.
        private (int Element, int Spare) _found = (-1, -1);

        public override double Work => _primal.Work + Cost.Step * _steps;

        public override bool CanAdd(int e)
        {
            if (_base.Count < primal.Rank)
                MendBase();
            if (!_isInBase[e])
                return true;
            if (!_knowsCircuits && ++_singleTests >= primal.Count - _base.Count - _held)
                FindCircuits();
            return _knowsCircuits ? _isReplaceable[e] : (_found = (e, NextSpare(e))).Spare >= 0;
        }

        public override void Add(int e)
        {
            _isHeld[e] = true;
            _held++;
            if (_isInBase[e])
            {
                _isInBase[e] = false;
                _base.Remove(e);
                if (_found.Element == e && _found.Spare >= 0)
                    Enter(_found.Spare);
            }
            Forget();
        }

        public override void Clear()
        {
            Array.Clear(_isHeld);
            _held = 0;
            Forget();
        }

        public override int[] Replaceable(int[] held, int e)
        {
            MendBase();
            ResetPrimal(without: e);
            return Array.FindAll(held, _primal.CanAdd);
        }

        private void Forget() => (_knowsCircuits, _singleTests, _found) = (false, 0, (-1, -1));

        private bool IsSpare(int e) => !_isHeld[e] && !_isInBase[e];

        private void Enter(int e)
        {
            _isInBase[e] = true;
            _base.Add(e);
        }

        private void ResetPrimal(int without)
        {
            _primal.Reset(CollectionsMarshal.AsSpan(_base), without);
            _steps += 2 * _base.Count + primal.Count;
        }

        // Elements that were added have left the base, and one greedy pass fills all their places.
        [MethodImpl(Lanes.Hot)]
        private void MendBase()
        {
            ResetPrimal(without: -1);
            for (var e = 0; e < _isHeld.Length && _base.Count < primal.Rank; e++)
                if (IsSpare(e) && _primal.TryAdd(e))
                    Enter(e);
        }

        [MethodImpl(Lanes.Hot)]
        private int NextSpare(int replaced)
        {
            ResetPrimal(without: replaced);
            for (var e = 0; e < _isHeld.Length; e++)
                if (IsSpare(e) && _primal.CanAdd(e))
                    return e;
            return -1;
        }

        [MethodImpl(Lanes.Hot)]
        private void FindCircuits()
        {
            ResetPrimal(without: -1);
            Array.Clear(_isReplaceable);
            int[] basis = [.. _base];
            for (var e = 0; e < _isHeld.Length; e++)
            {
                if (!IsSpare(e))
                    continue;
                _steps += 3 * basis.Length;
                foreach (var member in _primal.Replaceable(basis, e))
                    _isReplaceable[member] = true;
            }
            _knowsCircuits = true;
        }
    }
}
