using CsCheck;
using FragilityCluster.Campaigns.Records;
using FragilityCluster.Storage.Packing;
using FragilityCluster.Storage.Plans;
using FragilityCluster.Tests.Support;
using FragilityCluster.Workflow.Store;

namespace FragilityCluster.Tests.Storage;

public sealed class PackTests
{
    private static readonly Gen<PlannedTask> Tasks =
        from numbers in Gen.Int[0, int.MaxValue - 1].Array[8]
        from kind in Gen.Enum<TaskKind>()
        from place in Gen.Select(Gen.Long, Gen.Long, Gen.Int[0, 31])
        select new PlannedTask(numbers[0], ContentHash.Key($"{numbers[1]}"), numbers[1], numbers[2], numbers[3])
        {
            Site = numbers[4] - 1,
            Part = numbers[5],
            FromState = numbers[6],
            Realization = numbers[7],
            Kind = kind,
            IsWhole = kind == TaskKind.Fit,
            Place = new(place.Item1, place.Item2, place.Item3),
        };

    [Fact]
    public void No_flipped_bit_of_a_pack_gives_a_wrong_result_and_every_one_is_noticed()
    {
        var results = new Dictionary<int, byte[]> { [0] = [1, 2, 3], [7] = [], [31] = [4, 5] };
        var pack = Pack.Of(1, results.Select(result => PackEntry.Of(result.Key, $"key {result.Key}", new(result.Value, Runs: result.Key))));
        Assert.All(results, result => Assert.Equal(result.Value, pack.Read(result.Key, $"key {result.Key}")));

        var damaged = Flipped(pack.Body).Select(body => pack with { Body = body })
            .Concat(Flipped(pack.Head.Runs).Select(runs => pack with { Head = pack.Head with { Runs = runs } }))
            .Concat(Enumerable.Range(0, 32).Select(bit => pack with { Head = pack.Head with { Mask = pack.Head.Mask ^ (1u << bit) } }));
        Assert.All(damaged, other =>
        {
            var read = results.ToDictionary(result => result.Key, result => other.Read(result.Key, $"key {result.Key}"));
            Assert.Contains(null, read.Values);
            Assert.All(read, result => Assert.Equal(results[result.Key], result.Value ?? results[result.Key]));
        });
    }

    // Each result takes 16 bytes beside its own.
    [Theory]
    [InlineData(int.MaxValue, new uint[] { 0b11111 })]
    [InlineData(100, new uint[] { 0b00011, 0b00100, 0b11000 })]
    [InlineData(99, new uint[] { 0b00001, 0b00010, 0b00100, 0b11000 })]
    public void Results_fill_rows_in_the_order_of_their_slots(int maxBytes, uint[] masks)
    {
        int[] lengths = [34, 34, 500, 0, 10];
        var entries = lengths.Select((length, slot) => PackEntry.Of(slot, "key", new(new byte[length], Runs: 1))).Reverse();

        Assert.Equal(masks, Pack.InRows(1, entries, maxBytes).Select(pack => pack.Head.Mask));
    }

    [Fact]
    public void A_list_of_tasks_is_read_as_it_was_written_or_not_at_all() => Assert.All(Tasks.List[0, 5].Draw(30, seed: 1), tasks =>
    {
        var bytes = TaskList.Encode(tasks);
        Assert.Equal(tasks, TaskList.Decode(bytes));
        Assert.All(Flipped(bytes), damaged => Assert.Null(TaskList.Decode(damaged)));
    });

    private static IEnumerable<byte[]> Flipped(byte[] bytes) => Enumerable.Range(0, 8 * bytes.Length).Select(bit =>
    {
        var copy = bytes.ToArray();
        copy[bit / 8] ^= (byte)(1 << (bit % 8));
        return copy;
    });
}
