using System.Buffers.Binary;
using System.IO.Hashing;
using FragilityCluster.Workflow.Store;

namespace FragilityCluster.Storage.Plans;

/// <summary>
/// Tasks as the store keeps them. Each has its key, a mask of the numbers that differ from the last task's, and those differences.
/// A checksum of all that comes last.
/// </summary>
internal static class TaskList
{
    private const int KeyBytes = 16;
    private const int Numbers = 13;

    public static byte[] Encode(IEnumerable<PlannedTask> tasks)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        Span<byte> key = stackalloc byte[KeyBytes];
        Span<long> last = stackalloc long[Numbers];
        Span<long> next = stackalloc long[Numbers];
        foreach (var task in tasks)
        {
            Convert.FromHexString(task.Key, key, out _, out _);
            writer.Write(key);
            CopyNumbers(task, next);
            var changed = 0;
            for (var i = 0; i < Numbers; i++)
            {
                changed |= next[i] == last[i] ? 0 : 1 << i;
            }

            writer.Write7BitEncodedInt(changed);
            for (var i = 0; i < Numbers; i++)
            {
                if (next[i] != last[i])
                {
                    writer.Write7BitEncodedInt64(next[i] ^ last[i]);
                }
            }

            next.CopyTo(last);
        }

        writer.Write(XxHash3.HashToUInt64(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)));
        return bytes.ToArray();
    }

    public static bool IsSound(byte[] bytes) => bytes.Length >= sizeof(ulong)
        && XxHash3.HashToUInt64(bytes.AsSpan(..^sizeof(ulong))) == BinaryPrimitives.ReadUInt64LittleEndian(bytes.AsSpan(^sizeof(ulong)));

    /// <summary>Returns null if the bytes are damaged.</summary>
    public static List<PlannedTask>? Decode(byte[] bytes)
    {
        if (!IsSound(bytes))
        {
            return null;
        }

        var end = bytes.Length - sizeof(ulong);
        using var stream = new MemoryStream(bytes);
        using var reader = new BinaryReader(stream);
        Span<byte> key = stackalloc byte[KeyBytes];
        Span<long> numbers = stackalloc long[Numbers];
        List<PlannedTask> tasks = [];
        while (stream.Position < end)
        {
            stream.ReadExactly(key);
            var changed = reader.Read7BitEncodedInt();
            for (var i = 0; i < Numbers; i++)
            {
                numbers[i] ^= (changed & (1 << i)) == 0 ? 0 : reader.Read7BitEncodedInt64();
            }

            tasks.Add(TaskOf(Convert.ToHexStringLower(key), numbers));
        }

        return tasks;
    }

    // The numbers that change most often come first, so that the mask mostly takes one byte.
    private static void CopyNumbers(PlannedTask task, Span<long> numbers)
    {
        ReadOnlySpan<long> own =
        [
            task.Unit, task.Record, task.Place.Pack, task.Place.Slot, task.Structure, task.Part, task.Realization,
            task.Place.Bundle, task.Analysis, task.Site + 1, task.FromState, (int)task.Kind, task.IsWhole ? 1 : 0,
        ];
        own.CopyTo(numbers);
    }

    private static PlannedTask TaskOf(string key, ReadOnlySpan<long> numbers) =>
        new(Unit: (int)numbers[0], key, Analysis: (int)numbers[8], Structure: (int)numbers[4], Record: (int)numbers[1])
        {
            Place = new(Bundle: numbers[7], Pack: numbers[2], Slot: (int)numbers[3]),
            Part = (int)numbers[5],
            Realization = (int)numbers[6],
            Site = (int)numbers[9] - 1,
            FromState = (int)numbers[10],
            Kind = (TaskKind)numbers[11],
            IsWhole = numbers[12] != 0,
        };
}
