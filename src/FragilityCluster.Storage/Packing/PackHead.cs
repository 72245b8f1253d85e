using System.Buffers.Binary;
using System.Numerics;

namespace FragilityCluster.Storage.Packing;

/// <summary>What can be known of a pack without reading its results.</summary>
/// <param name="Id">It follows from a bundle and a record. Several packs may have one id, each with some of its slots.</param>
/// <param name="Mask">A bit for each slot that is filled.</param>
/// <param name="Runs">The response histories in each of those, as little-endian integers of four bytes.</param>
internal sealed record PackHead(long Id, uint Mask, byte[] Runs)
{
    public const int Slots = 32;

    public int Count => BitOperations.PopCount(Mask);

    public static IEnumerable<int> SlotsOf(uint mask) => Enumerable.Range(0, Slots).Where(slot => (mask & (1u << slot)) != 0);

    public bool Has(int slot) => (Mask & (1u << slot)) != 0;

    /// <summary>How many filled slots come before one.</summary>
    public int IndexOf(int slot) => BitOperations.PopCount(Mask & ((1u << slot) - 1));

    /// <summary>A head that is damaged gives 0, and its results then fail their checksums.</summary>
    public int RunsAt(int slot) =>
        Runs.Length == sizeof(int) * Count ? BinaryPrimitives.ReadInt32LittleEndian(Runs.AsSpan(sizeof(int) * IndexOf(slot))) : 0;
}
