using System.Numerics;
using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>The positions of a mask's set bits.</summary>
internal struct SetBits(ulong[] words)
{
    private int _word = -1;
    private ulong _left;

    public readonly int Current => _word * 64 + BitOperations.TrailingZeroCount(_left);

    public readonly SetBits GetEnumerator() => this;

    [MethodImpl(Lanes.Inline)]
    public bool MoveNext()
    {
        for (_left &= _left - 1; _left == 0; _left = words[_word])
            if (++_word == words.Length)
                return false;
        return true;
    }
}
