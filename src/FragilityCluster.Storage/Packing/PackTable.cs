using System.Data.Common;

namespace FragilityCluster.Storage.Packing;

/// <summary>The table <c>packs</c>.</summary>
internal sealed class PackTable(Connection connection)
{
    private const string SelectHeads = "SELECT id, mask, runs FROM packs";

    /// <summary>Adds packs. If one has the same id and slots as a stored one, that one stays.</summary>
    public void Insert(IEnumerable<Pack> packs)
    {
        // Two nodes that write the same packs must do so in one order, or they could deadlock.
        var sorted = packs.Where(pack => pack.Head.Mask != 0).OrderBy(pack => (pack.Head.Id, pack.Head.Mask));
        var rows = sorted.Select(pack => new object[] { pack.Head.Id, (long)pack.Head.Mask, pack.Head.Runs, pack.Body });
        connection.Insert("packs", ["id", "mask", "runs", "body"], rows);
    }

    public List<Pack> Read(IEnumerable<long> ids) =>
        connection.ListAmong("SELECT id, mask, runs, body FROM packs", "id", ids, row => new Pack(Head(row), row.GetFieldValue<byte[]>(3)));

    /// <summary>The places that are filled in some packs.</summary>
    public PlaceSet Filled(IEnumerable<long> ids)
    {
        var filled = new PlaceSet();
        connection.ListAmong(SelectHeads, "id", ids, Head).ForEach(head => filled.Add(head.Id, head.Mask));
        return filled;
    }

    /// <summary>The response histories that are stored in some places.</summary>
    public long Runs(PlaceSet places)
    {
        var counted = new PlaceSet();
        long runs = 0;
        foreach (var head in connection.ListAmong(SelectHeads, "id", places.Packs, Head))
        {
            var slots = head.Mask & places.MaskOf(head.Id) & ~counted.MaskOf(head.Id);
            runs += PackHead.SlotsOf(slots).Sum(slot => (long)head.RunsAt(slot));
            counted.Add(head.Id, slots);
        }

        return runs;
    }

    /// <summary>Removes every result of the store but these.</summary>
    public void KeepOnly(PlaceSet wanted)
    {
        var changed = connection.Stream(SelectHeads, Head).Where(head => (head.Mask & ~wanted.MaskOf(head.Id)) != 0).ToList();
        var unwantedIds = changed.Select(head => head.Id).Where(id => wanted.MaskOf(id) == 0);
        connection.ExecuteAmong("DELETE FROM packs", "id", unwantedIds);

        // Any other is replaced by its wanted part. Insert leaves that out if it is empty.
        foreach (var ofId in changed.Where(head => wanted.MaskOf(head.Id) != 0).GroupBy(head => head.Id))
        {
            var mask = wanted.MaskOf(ofId.Key);
            var packs = Read([ofId.Key]).FindAll(pack => ofId.Any(head => head.Mask == pack.Head.Mask));
            Delete(ofId);
            Insert(packs.Select(pack => pack.Keeping(mask)));
        }
    }

    public void Delete(IEnumerable<PackHead> heads) => connection.ExecuteEach(
        "DELETE FROM packs WHERE id = @p0 AND mask = @p1", heads.Select(head => new object[] { head.Id, (long)head.Mask }), columns: 2);

    private static PackHead Head(DbDataReader row) => new(row.GetInt64(0), (uint)row.GetInt64(1), row.GetFieldValue<byte[]>(2));
}
