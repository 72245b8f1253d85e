using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FragilityCluster.Dynamics.Hysteresis;

/// <summary>
/// x^p for one p, to a few units of the last place and in a third of the time of <see cref="Math.Pow"/>. With x = 2^e·c·(1 + r),
/// where c is one of 256 numbers and |r| ≤ 1/512, two tables give the first two factors and the binomial series the third.
/// </summary>
/// <remarks>
/// <see cref="Math.Pow"/> cannot take its place. The last digits differ, and stored responses would no longer be those of a new run.
/// It is also a call into the platform's C library, which the kernel cannot inline at each of Pinching4's reversals.
/// </remarks>
internal sealed class Power
{
    private const int CellBits = 8, MantissaBits = 52, Bias = 1023, MinExponent = -96, Exponents = 128;
    private const int MaxKept = 64;

    // Up to here the series' sixth power is under the last place.
    private const double MaxInSeries = 6;

    private static readonly ConcurrentDictionary<double, Power> Kept = [];

    private readonly double _power;
    private readonly uint _exponentsInTable;
    private readonly InlineArray6<double> _binomial;
    private readonly Cells _cells;
    private readonly Scales _scales;

    private Power(double power)
    {
        (_power, _exponentsInTable, _binomial[0]) = (power, power <= MaxInSeries ? Exponents : 0u, 1);
        for (var k = 1; k < 6; k++)
        {
            _binomial[k] = _binomial[k - 1] * (power - k + 1) / k;
        }

        for (var cell = 0; cell < 1 << CellBits; cell++)
        {
            var centre = 1 + ((cell + 0.5) / (1 << CellBits));
            _cells[cell] = (Math.Pow(centre, power), 1 / centre);
        }

        for (var exponent = 0; exponent < Exponents; exponent++)
        {
            _scales[exponent] = Math.Pow(Math.ScaleB(1, MinExponent + exponent), power);
        }
    }

    /// <summary>For an exponent above 0. A portfolio's materials mostly share theirs, and so share the tables.</summary>
    public static Power Of(double power)
    {
        if (!Kept.ContainsKey(power) && Kept.Count >= MaxKept)
        {
            Kept.Clear();
        }

        return Kept.GetOrAdd(power, static power => new(power));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Raise(double x) => Covers(x) ? AddCovered(0, 1, x) : x == 0 ? 0 : Math.Pow(x, _power);

    /// <summary>Whether the tables hold x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Covers(double x) => Exponent(x) < _exponentsInTable;

    /// <summary>addend + factor·x^p for such an x, with no call that would clear the caller's registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double AddCovered(double addend, double factor, double x)
    {
        var (cell, inverse) = _cells[(int)(BitConverter.DoubleToInt64Bits(x) >> (MantissaBits - CellBits)) & ((1 << CellBits) - 1)];
        var fraction = Vector128.AndNot(Vector128.CreateScalarUnsafe(x), Vector128.Create(double.NegativeInfinity));
        var r = ((fraction | Vector128<double>.One)[0] * inverse) - 1;

        // The terms are grouped so that few operations wait for each other.
        double r2 = r * r, rough = _scales[(int)Exponent(x) & (Exponents - 1)] * (factor * cell), first = rough * r;
        double low = _binomial[1] + (r * _binomial[2]), high = _binomial[3] + (r * _binomial[4]) + (r2 * _binomial[5]);
        return addend + rough + (first * low) + (first * r2 * high);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Exponent(double x) => (uint)(BitConverter.DoubleToInt64Bits(x) >> MantissaBits) - (Bias + MinExponent);

    [InlineArray(1 << CellBits)]
    private struct Cells
    {
        private (double Power, double Inverse) _cell;
    }

    [InlineArray(Exponents)]
    private struct Scales
    {
        private double _scale;
    }
}
