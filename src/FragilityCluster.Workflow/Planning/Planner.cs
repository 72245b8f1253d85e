using FragilityCluster.Campaigns;
using FragilityCluster.Campaigns.Definition;
using FragilityCluster.Campaigns.Records;
using FragilityCluster.Workflow.Assessing;
using FragilityCluster.Workflow.Loading;
using FragilityCluster.Workflow.Store;

namespace FragilityCluster.Workflow.Planning;

/// <summary>Cuts a campaign into tasks and units.</summary>
internal static class Planner
{
    /// <summary>All that the store must hold for workers to run the campaign.</summary>
    public static Submission Plan(LoadedCampaign loaded)
    {
        var definition = loaded.Catalog.ToJson(loaded.Campaign);
        var definitionHash = ContentHash.Of(definition);
        var blobs = loaded.Records.ToDictionary(record => record.Key, record => new Func<byte[]>(() => RecordBlob.Encode(record.Value)));
        foreach (var (hash, content) in loaded.ModelFiles)
        {
            blobs[hash] = () => content;
        }

        blobs[definitionHash] = () => definition;
        var id = ContentHash.Key($"{Versions.Stamp} {definitionHash}")[..16];
        return new(id, loaded.Campaign.Name, definitionHash, blobs, Manifest(loaded.Campaign))
        {
            Warnings = loaded.Warnings,
            Engines = loaded.Campaign.Engines(),
        };
    }

    /// <summary>The first stage: the responses with which every case starts, and then the fits of the cases that have none.</summary>
    public static IEnumerable<PlannedTask> Manifest(Campaign campaign)
    {
        var units = 0;
        foreach (var task in Responses(campaign, Case.All(campaign).Select(subject => (subject, subject.FirstSlots())), firstUnit: 0))
        {
            units = Math.Max(units, task.Unit + 1);
            yield return task;
        }

        var fits = new StageBuilder(campaign);
        var keys = new FitKeys();
        foreach (var subject in Case.All(campaign).Where(subject => !subject.Analysis.RunsHistories))
        {
            fits.AddFit(subject, keys.Of(subject, []), isWhole: true, replacesAnother: false);
        }

        foreach (var task in fits.Build(units).Tasks)
        {
            yield return task;
        }
    }

    /// <summary>Response tasks, with their units.</summary>
    public static IEnumerable<PlannedTask> Responses(Campaign campaign, IEnumerable<(Case, IEnumerable<Slot>)> wanted, int firstUnit)
    {
        var units = new UnitPacker(campaign, firstUnit);
        foreach (var (subject, slots) in wanted)
        {
            foreach (var records in slots.GroupBy(slot => (slot.Part, slot.Realization), slot => slot.Record))
            {
                var (part, realization) = records.Key;
                var set = subject.SetOf(part);
                var task = subject.At(realization).TaskOf(part);
                var fingerprint = ContentHash.Key($"engine {Versions.Engine} {task.Fingerprint()}");
                var takesPartner = task.Measures.Any(RecordSpectra.TakesPartner);
                var tasks = records.Select(record => Plan(record, set.Records[record])).ToArray();

                // Runs that share lanes should be of like lengths, and the longest should start first.
                var isShared = subject.Structure.Model.Traits.Execution.SharedLanes > 1;
                var places = Enumerable.Range(0, tasks.Length);
                foreach (var place in isShared ? places.OrderByDescending(place => Steps(set.Records[tasks[place].Record])) : places)
                {
                    var unit = units.Add(subject.At(realization), set, tasks[place].Record, tasks[place].Key, task.ExpectedRuns);
                    tasks[place] = tasks[place] with { Unit = unit };
                }

                foreach (var planned in tasks)
                {
                    yield return planned;
                }

                PlannedTask Plan(int record, RecordEntry entry)
                {
                    var recordKey = entry.Hash + entry.SecondHash + (takesPartner ? entry.PartnerHash : null);
                    return PlannedTask.Of(subject.Id, ContentHash.Key(fingerprint + recordKey), record) with
                    {
                        Part = part,
                        Realization = realization,
                        Series = fingerprint,
                        RecordKey = recordKey,
                    };
                }

                long Steps(RecordEntry entry) => (long)entry.Samples * subject.Structure.Model.Traits.Execution.Substeps(entry.TimeStep);
            }
        }
    }
}
