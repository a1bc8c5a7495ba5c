using System.Text;
using ProstheticController.Recordings.Edf;
using ProstheticController.Signals;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Recordings;

public sealed class EdfTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Any_label_and_its_repetition_come_back_from_BDF()
    {
        string csv = _scratch.Write(
            "r.csv",
            "time,a,label,repetition\n0,1,Grasp: power,0\n0.005,3,badminton,4\n0.01,2,badminton,5\n"
        );
        Assert.Equal(
            [("Grasp: power", 0), ("badminton", 4), ("badminton", 5)],
            Samples
                .Read(_scratch.Write("r.bdf", Specimens.Bdf(csv)))
                .Cues.Select(cue => (cue?.Label, cue?.Repetition ?? -1))
        );
    }

    [Fact]
    public void A_cue_goes_on_after_one_inside_it_and_padding_in_mid_file_is_a_gap()
    {
        List<string> notes = [];
        var timeline = new Timeline(
            [new(0, 5, "wave"), new(1, 1, "beep"), new(3, 1, "BAD_padding"), new(5, 1, "BAD_ACQ_SKIP")],
            rateHz: 1,
            paddedUntil: 5,
            "r.edf",
            notes.Add
        );
        Assert.Equal(["wave", "beep", "wave"], Enumerable.Range(0, 3).Select(frame => timeline.CueAt(frame)?.Label));
        float[] sample = [1];
        timeline.MarkLost(3, sample, [0]);
        Assert.Equal((float.NaN, 5), (sample[0], timeline.End));
        Assert.Contains("overlap", Assert.Single(notes));
    }

    [Fact]
    public void A_discontinuous_EDF_marks_its_pause_and_keeps_its_labels_in_place()
    {
        Samples read = Samples.Read(_scratch.Write("d.edf", Specimens.Edf()));
        Assert.Equal([1, -2, float.NaN, 3, 4], read.Emg);
        Assert.Equal([null, null, null, null, "hand_open"], read.Cues.Select(cue => cue?.Label));
        Assert.Equal((Unit.Microvolt, 200, 2), (read.Info.Unit, read.Info.RateHz, read.Notes.Count));
    }

    [Fact]
    public void A_file_that_ends_early_gives_its_whole_records_and_says_so()
    {
        Samples read = Samples.Read(_scratch.Write("r.edf", Specimens.Edf()[..^5]));
        Assert.Equal([1, -2], read.Emg);
        Assert.Contains("ends early, with 1 of the 2 records", read.Notes[0]);
    }

    [Fact]
    public void Annotations_in_Latin_1_keep_their_accents() =>
        Assert.Equal("Main ôtée", Samples.Read(EdfWith(("Hand open", "Main ôtée"))).Cues[^1]!.Label);

    [Fact]
    public void A_file_without_EMG_says_what_it_has_instead()
    {
        Assert.Contains(
            "holds annotations and no signals",
            Samples.Refusal(EdfWith(("EMG flexor      Chest          ", "EDF Annotations EDF Annotations")))
        );
        Assert.Contains(
            "has no EMG, but only 'DIG DTRIG', 'EEG 1'",
            Samples.Refusal(EdfWith(("EMG flexor", "DIG DTRIG "), ("Chest", "EEG 1")))
        );
    }

    [Theory]
    [InlineData(252, "9999", "limit of 4,096 signals")]
    [InlineData(252, "4000", "header is cut short")]
    [InlineData(256 + (3 * 216), "99999999", "limit of 67,108,864 bytes in a record")]
    public void A_header_that_lies_about_its_size_is_refused_without_allocating_it(int offset, string lie, string cause)
    {
        byte[] edf = Specimens.Edf();
        Encoding.ASCII.GetBytes(lie).CopyTo(edf, offset);
        string path = _scratch.Write("lie.edf", edf);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(cause, Samples.Refusal(path));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    private string EdfWith(params (string Part, string Changed)[] changes) =>
        _scratch.Write(
            "r.edf",
            Encoding.Latin1.GetBytes(
                changes.Aggregate(Encoding.Latin1.GetString(Specimens.Edf()), (text, change) =>
                    text.Replace(change.Part, change.Changed)
                )
            )
        );
}
