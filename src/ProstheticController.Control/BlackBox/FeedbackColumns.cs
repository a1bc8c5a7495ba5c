using ProstheticController.Control.Feeling;
using ProstheticController.Control.Movement;
using ProstheticController.Recordings;

namespace ProstheticController.Control.Records;

/// <summary>A limb's feedback as signals of a black box, and back.</summary>
/// <param name="joints">Those that tell anything.</param>
internal sealed class FeedbackColumns(int[] joints)
{
    private const string Topic = "feels";

    /// <summary>Stands for what is not measured. No sound reading is as low.</summary>
    private const float Absent = -1;

    /// <summary>In seconds. An absurd reading is kept as an empty one of this age, so that it cannot swamp a signal's scale.</summary>
    private const float UnsoundAgeS = 5;

    private static readonly string[] Kinds = ["age", "position", "current", "force", "heat", "stall", "sent"];

    public string[] Names =>
        [.. from joint in joints from kind in Kinds select $"made:felt_{kind}:{Limb.Names[joint]}"];

    public IEnumerable<Annotation> Remarks =>
        joints.Select(joint => new Annotation(0, 0, $"{Topic}: {Limb.Names[joint]}"));

    public static FeedbackColumns Of(IEnumerable<Moment> moments) =>
        Among(joint => moments.Any(moment => moment.Snapshot.Decision?.Felt[joint] is not null));

    public static FeedbackColumns In(IEnumerable<Annotation> remarks) =>
        Among(joint => remarks.Any(remark => remark.About(Topic) == Limb.Names[joint]));

    public IEnumerable<float> ValuesOf(Felt felt) =>
        joints.SelectMany(joint =>
        {
            JointFeedback told = felt[joint] ?? new(JointFeedback.Never);
            bool isPlausible = (told with { Age = default }).IsSound;
            float Kept(float? value) =>
                value is null ? Absent
                : isPlausible ? value.Value
                : 0;
            return (float[])
                [
                    isPlausible ? (float)Math.Min(told.Age.TotalSeconds, UnsoundAgeS) : UnsoundAgeS,
                    Kept(told.Position),
                    Kept(told.CurrentA),
                    Kept(told.ForceN),
                    Kept(told.Heat),
                    told.IsStalled ? 1 : 0,
                    told.Sent,
                ];
        });

    /// <summary>Null if there was no feedback, and for a copy that has only the EMG and the annotations.</summary>
    public RecordedRows? RowsIn(RecordingReader box)
    {
        try
        {
            return joints.Length == 0 ? null : new(box, Names);
        }
        catch (InputException)
        {
            return null;
        }
    }

    public Felt FeltIn(float[]? row)
    {
        // The file's rounding may take a zero just below itself.
        static float? Size(float value) => value < Absent / 2 ? null : Math.Max(0, value);
        static JointFeedback Told(float[] own) =>
            new(TimeSpan.FromSeconds(own[0] is >= -UnsoundAgeS and < UnsoundAgeS ? Math.Max(0, own[0]) : UnsoundAgeS))
            {
                Position = own[1] < Absent / 2 ? null : own[1],
                CurrentA = Size(own[2]),
                ForceN = Size(own[3]),
                Heat = Size(own[4]),
                IsStalled = own[5] > 0.5,
                Sent = own[6],
            };
        return row is null ? default : new(Feedback.Of(joints.Zip(row.Chunk(Kinds.Length).Select(Told))));
    }

    private static FeedbackColumns Among(Func<int, bool> tells) =>
        new([.. Enumerable.Range(0, Limb.Names.Length).Where(tells)]);
}
