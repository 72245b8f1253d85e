using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace FragilityCluster.Formats.Text;

/// <summary>
/// Writes the very text of <see cref="Numbers.Exact"/>, several times as fast for the sizes that fill result tables. Those can be scaled
/// to 17 digits exactly in 128 bits, and any other goes to the runtime.
/// </summary>
internal static class ShortestDecimal
{
    public const int Longest = 24;

    private const long Hidden = 1L << 52;

    private static readonly ulong[] PowersOfFive = Powers(5, 28), PowersOfTen = Powers(10, 19);
    private static readonly FourDigits[] Fours = AllFours();

    /// <summary>Returns the count of characters. There must be room for the <see cref="Longest"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Write(double value, Span<char> text)
    {
        if (!TryShorten(Math.Abs(value), out var digits, out var decimals))
        {
            (value + 0.0).TryFormat(text, out var written, default, CultureInfo.InvariantCulture);
            return written;
        }

        // 1233/4096 is about log₁₀ 2, so the count of bits gives the count of digits, or one less.
        var count = ((BitOperations.Log2(digits) + 1) * 1233) >> 12;
        count += digits < PowersOfTen[count] ? 0 : 1;
        var sign = value < 0 ? 1 : 0;
        text[0] = '-';
        return sign + LayOut(digits, count, count - decimals, text[sign..]);
    }

    // The value is c·2^q. Times 10^m its neighbours are between 1 and 10 away, so some integer reads back as it, and at most one
    // multiple of ten does. The limits of what reads back are (2c ± 1)·5^m / 2^(shift + 1), which are never integers.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryShorten(double value, out ulong digits, out int m)
    {
        var bits = BitConverter.DoubleToInt64Bits(value);
        var (c, q) = ((ulong)((bits & (Hidden - 1)) | Hidden), (int)(bits >> 52) - 1075);
        (digits, m) = (0, -((q * 1262611) >> 22));

        // Under a power of two the neighbour is nearer than above it.
        if (q is < -89 or > -4 || c == Hidden)
        {
            return false;
        }

        var (five, shift) = (PowersOfFive[m], -(q + m));
        var twice = Math.BigMul(2 * c, five);
        ulong lowest = (ulong)((twice - five) >> (shift + 1)) + 1, tens = (ulong)((twice + five) >> (shift + 1)) / 10;
        if (10 * tens < lowest)
        {
            digits = ((ulong)(twice >> shift) + 1) / 2;
            var isTie = (ulong)twice << (63 - shift) == 1UL << 63;
            return !isTie;
        }

        for ((digits, m) = (tens, m - 1); digits % 10_000 == 0; m -= 4)
        {
            digits /= 10_000;
        }

        for (; digits % 10 == 0; m--)
        {
            digits /= 10;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int LayOut(ulong digits, int count, int whole, Span<char> text)
    {
        if (whole >= count)
        {
            Fill(digits * PowersOfTen[whole - count], text[..whole]);
            return whole;
        }

        if (whole is <= 0 and > -4)
        {
            Fill(digits, text[..(2 - whole + count)]);
            text[1] = '.';
            return 2 - whole + count;
        }

        var (point, end) = (Math.Max(whole, 1), count == 1 ? 1 : count + 1);
        Fill(digits, text.Slice(1, count));
        for (var i = 0; i < point; i++)
        {
            text[i] = text[i + 1];
        }

        text[point] = '.';
        if (whole > 0)
        {
            return end;
        }

        (text[end], text[end + 1]) = ('E', '-');
        Fill((ulong)(1 - whole), text.Slice(end + 2, 2));
        return end + 4;
    }

    // From the right, with leading zeros.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Fill(ulong digits, Span<char> text)
    {
        var at = text.Length;
        for (; at >= 4; at -= 4)
        {
            (digits, var four) = Math.DivRem(digits, 10_000);
            Fours[four][..].CopyTo(text.Slice(at - 4, 4));
        }

        for (var place = 1; place <= at; place++)
        {
            text[at - place] = Fours[digits][4 - place];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static FourDigits[] AllFours()
    {
        var fours = new FourDigits[10_000];
        for (var number = 0; number < fours.Length; number++)
        {
            for (int place = 3, rest = number; place >= 0; place--, rest /= 10)
            {
                fours[number][place] = (char)('0' + (rest % 10));
            }
        }

        return fours;
    }

    private static ulong[] Powers(ulong of, int count)
    {
        var powers = new ulong[count];
        for (var i = 0; i < count; i++)
        {
            powers[i] = i == 0 ? 1 : powers[i - 1] * of;
        }

        return powers;
    }

    [InlineArray(4)]
    private struct FourDigits
    {
        private char _digit;
    }
}
