using System.Buffers.Binary;
using FragilityCluster.Campaigns.Definition;

namespace FragilityCluster.Storage.Packing;

/// <summary>One result in a pack.</summary>
internal readonly record struct PackEntry(int Slot, int Runs, long Checksum, ReadOnlyMemory<byte> Content)
{
    public static PackEntry Of(int slot, string key, TaskResult result) =>
        new(slot, result.Runs, Storage.Checksum.Of(key, result.Runs, result.Content), result.Content);
}

/// <summary>Up to 32 results in one row of the store. A pack never changes.</summary>
/// <param name="Head">Its id and its slots.</param>
/// <param name="Body">For each result its checksum and where it ends, little-endian, and then the results.</param>
internal sealed record Pack(PackHead Head, byte[] Body)
{
    private const int EntryBytes = sizeof(long) + sizeof(int);

    public static Pack Of(long id, IEnumerable<PackEntry> entries)
    {
        var sorted = entries.OrderBy(entry => entry.Slot).ToList();
        var runs = new byte[sizeof(int) * sorted.Count];
        var end = EntryBytes * sorted.Count;
        var body = new byte[end + sorted.Sum(entry => entry.Content.Length)];
        var mask = 0u;
        foreach (var (index, entry) in sorted.Index())
        {
            mask |= 1u << entry.Slot;
            entry.Content.CopyTo(body.AsMemory(end));
            end += entry.Content.Length;
            BinaryPrimitives.WriteInt32LittleEndian(runs.AsSpan(sizeof(int) * index), entry.Runs);
            BinaryPrimitives.WriteInt64LittleEndian(body.AsSpan(EntryBytes * index), entry.Checksum);
            BinaryPrimitives.WriteInt32LittleEndian(body.AsSpan((EntryBytes * index) + sizeof(long)), end);
        }

        return new(new(id, mask, runs), body);
    }

    /// <summary>Packs of one id that each fill at most so many bytes. A larger result has a pack of its own.</summary>
    public static IEnumerable<Pack> InRows(long id, IEnumerable<PackEntry> entries, int maxBytes)
    {
        List<PackEntry> row = [];
        long bytes = 0;
        foreach (var entry in entries.OrderBy(entry => entry.Slot))
        {
            var size = sizeof(int) + EntryBytes + entry.Content.Length;
            if (bytes + size > maxBytes && row.Count > 0)
            {
                yield return Of(id, row);
                row = [];
                bytes = 0;
            }

            row.Add(entry);
            bytes += size;
        }

        yield return Of(id, row);
    }

    /// <summary>The result in a slot. It is null if the slot is empty, or does not hold a sound result of this key.</summary>
    public byte[]? Read(int slot, string key) =>
        At(slot) is { } entry && entry.Checksum == Checksum.Of(key, entry.Runs, entry.Content.Span) ? entry.Content.ToArray() : null;

    /// <summary>A pack with only some of its slots. Their checksums are copied, so damage stays visible.</summary>
    public Pack Keeping(uint mask) => Of(Head.Id, PackHead.SlotsOf(mask).Select(At).OfType<PackEntry>());

    private PackEntry? At(int slot)
    {
        var first = EntryBytes * Head.Count;
        if (!Head.Has(slot) || first > Body.Length)
        {
            return null;
        }

        var index = Head.IndexOf(slot);
        var start = index == 0 ? first : EndOf(index - 1);
        var end = EndOf(index);
        if (start < first || end < start || end > Body.Length)
        {
            return null;
        }

        var checksum = BinaryPrimitives.ReadInt64LittleEndian(Body.AsSpan(EntryBytes * index));
        return new(slot, Head.RunsAt(slot), checksum, Body.AsMemory(start..end));
    }

    private int EndOf(int index) => BinaryPrimitives.ReadInt32LittleEndian(Body.AsSpan((EntryBytes * index) + sizeof(long)));
}
