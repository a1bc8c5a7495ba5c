using ProstheticController.Service.State;
using ProstheticController.Service.Usage;

namespace ProstheticController.Service;

/// <summary>What is kept about the wearer, besides their profiles and tuning.</summary>
internal sealed class WearerRecords(StateFolder folder, TimeProvider time)
{
    public StateFolder Folder => folder;

    public WearerCard Card { get; } = new(folder);

    public AssessmentLog Assessments { get; } = new(folder);

    public UsageLog Usage { get; } = new(folder, time);

    /// <summary>Another wearer's, on the same board.</summary>
    public WearerRecords In(StateFolder other) => new(other, time);

    public void Read(Action<string> note)
    {
        Card.Read(note);
        Usage.Read(note);
    }
}
