using System.Text;
using ProstheticController.Recordings;
using ProstheticController.Recordings.Edf;
using ProstheticController.Signals;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Recordings;

public sealed class FormatTests(FormatTests.Files files) : IClassFixture<FormatTests.Files>, IDisposable
{
    private const string Discover = """
        Application:, Trigno Discover (1.7.0)
        Inner (1), , , , Outer (2), Heel (3)
        sensor mode: 55, , , , sensor mode: 40, sensor mode: 9
        EMG 1 (mV), ACC X (G), ACC Y (G), ACC Z (G), EMG 1 (mV), Load (N)
        1000 Hz, 500 Hz, 500 Hz, 500 Hz, 1000 Hz, 250 Hz
        0.001 s, 0.002 s, 0.002 s, 0.002 s, 0.001 s, 0.004 s
        1, 0.1, 0.2, 0.3, 5, 70
        2, 0.4, 0.5, 0.6, 6,
        3, , , , 7,
        4, , , , 8
        """;

    private const string EmgWorks = """
        Label: A: EMG 1 Sampling frequency: 2.000000e+003 Number of points: 4 start: 0.000000e+000 Unit: V Domain Unit: s
        Label: B: EMG 2 Sampling frequency: 1.000000e+003 Number of points: 2 start: 0.000000e+000 Unit: V Domain Unit: s

        X[s],"A: EMG 1",X[s],"B: EMG 2"
        0,1e-5,0,5e-5
        0.0005,2e-5,0.001,6e-5
        0.001,3e-5,,
        0.0015,4e-5,,
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Discovers_columns_each_keep_their_own_rate()
    {
        Samples read = Samples.Read(_scratch.Write("d.csv", Discover));
        Assert.Equal(
            (1000, Unit.Millivolt, "Outer (2): EMG 1"),
            (read.Info.RateHz, read.Info.Unit, read.Info.Channels[1])
        );
        Assert.Equal(
            [
                [1, 5, 0.1f, 0.2f, 0.3f],
                [2, 6, 0.1f, 0.2f, 0.3f],
                [3, 7, 0.4f, 0.5f, 0.6f],
                [4, 8, 0.4f, 0.5f, 0.6f],
            ],
            read.Rows
        );
        Assert.Contains("passed over 'Heel (3): Load (N)'", Assert.Single(read.Notes));
    }

    [Fact]
    public void EMG_at_two_rates_must_be_chosen_between()
    {
        string path = _scratch.Write("e.csv", EmgWorks);
        Assert.Contains("choose those of one rate with --channels", Samples.Refusal(path));
        Samples slower = Samples.Read(path, new() { Channels = "2" });
        Assert.Equal((1000, Unit.Volt), (slower.Info.RateHz, slower.Info.Unit));
        Assert.Equal([5e-5f, 6e-5f], slower.Emg);
    }

    [Theory]
    [InlineData("Time (s),a,b", 0.001, 1000.0)]
    [InlineData("TIME_MS,a,b", 0.5, 2000.0)]
    [InlineData("t,a,b", 0.004, 250.0)]
    [InlineData("Zeit,a,b", 0.002, 500.0)]
    [InlineData("", 0.001, 1000.0)]
    [InlineData("", 1, null)]
    [InlineData("time,a,b", 1, null)]
    [InlineData("Index,a,b", 1, null)]
    public void A_time_or_index_column_is_no_EMG_and_gives_the_rate_unless_its_unit_is_in_doubt(
        string header,
        double step,
        double? rateHz
    )
    {
        Samples read = Samples.Read(
            _scratch.Write(
                "r.csv",
                $"{header}\n{string.Concat(Enumerable.Range(0, 20).Select(at => $"{at * step:0.####},{at % 3},{-at % 2}\n"))}"
            )
        );
        Assert.Equal((2, rateHz, 20), (read.Info.Channels.Count, read.Info.RateHz, read.Rows.Length));
    }

    [Fact]
    public void Rows_that_the_time_says_are_missing_are_lost_samples()
    {
        Samples read = Samples.Read(
            _scratch.Write(
                "r.csv",
                $"time,a\n{string.Concat(Enumerable.Range(0, 300).Except([100, 101]).Select(at => $"{at / 1000.0},{at % 7}\n"))}"
            )
        );
        Assert.Equal([99 % 7, float.NaN, float.NaN, 102 % 7], read.Emg.Skip(99).Take(4));
        Assert.Contains("line 102: the time jumps", Assert.Single(read.Notes));
    }

    [Fact]
    public void Units_are_brought_to_one_and_what_the_user_says_must_agree_with_the_file()
    {
        string path = _scratch.Write(
            "r.csv",
            "time (s),a (mV),b [µV],knee (°/s),Gyro X\n0,1,500,9,9\n0.001,2,250,9,9\n"
        );
        Assert.Equal([1, 0.5f, 2, 0.25f], Samples.Read(path).Emg);
        Assert.Contains("in mV, not V", Samples.Refusal(path, new() { Unit = Unit.Volt }));
        Assert.Contains("1000 Hz, not 500 Hz", Samples.Refusal(path, new() { RateHz = 500 }));
        Assert.Contains("no channel 3", Samples.Refusal(path, new() { Channels = "1-3" }));
        Assert.Equal([9, 1, 9, 2], Samples.Read(path, new() { Channels = "gyro x, 1" }).Emg);
    }

    [Theory]
    [InlineData("a (m V)", Unit.Millivolt)]
    [InlineData("a（mV）", Unit.Millivolt)]
    [InlineData("a [ uV ]", Unit.Microvolt)]
    [InlineData("a (left) V", Unit.Volt)]
    [InlineData("a (k V)", null)]
    public void A_unit_is_the_whole_of_its_brackets(string header, Unit? unit) =>
        Assert.Equal(unit, Samples.Read(_scratch.Write("r.csv", $"{header},b\n1,2\n3,1\n")).Info.Unit);

    [Fact]
    public void A_column_of_words_is_passed_over_but_a_word_among_numbers_is_an_error()
    {
        Samples read = Samples.Read(_scratch.Write("r.csv", "a,person,b\n1,S01,2\n3,S01,1\n"));
        Assert.Equal([1, 2, 3, 1], read.Emg);
        Assert.Contains("passed over 'person'", Assert.Single(read.Notes));
        Assert.Contains("line 2, column 2", Samples.Refusal(_scratch.Write("r.csv", "a,b,c\n1,oops,2\n3,4,1\n")));
    }

    [Theory]
    [InlineData("2.000000e+003", "4.000000e+003", "at 4000 Hz, but the times beside it are at 2000 Hz")]
    [InlineData("4e-5,,", "4e-5,,\nTotal,,,", "line 9: 'Total' is not a time")]
    public void An_export_that_contradicts_itself_is_refused(string part, string changed, string cause) =>
        Assert.Contains(
            cause,
            Samples.Refusal(_scratch.Write("e.csv", EmgWorks.Replace(part, changed)), new() { Channels = "1" })
        );

    [Fact]
    public void A_label_column_stands_in_for_a_list_and_each_rest_goes_with_its_motion()
    {
        string[] labels = ["REST", "Wave", "rest", "'=x", "rest", " wave ", "rest", "'=x", "rest"];
        string path = _scratch.Write(
            "r.csv",
            $"a;Label\n{string.Concat(labels.Select((label, at) => $"{at},5;{label}\n"))}"
        );
        TrialList second = TrialList.Read(path, new() { RateHz = 200, Repetitions = "2" });
        Assert.Equal(
            [("Wave", 5.5f), ("rest", 6.5f), ("=x", 7.5f), ("rest", 8.5f)],
            second.Trials.Select(trial => (trial.Label, trial.Frames[0]))
        );
        Assert.Contains(
            "no repetition 3; give --repetitions from 1 to 2",
            Assert
                .Throws<InputException>(() => TrialList.Read(path, new() { RateHz = 200, Repetitions = "2-3" }))
                .Message
        );
    }

    [Fact]
    public void A_LibEMG_folder_is_a_trial_list_with_its_own_numbers_and_names()
    {
        Array.ForEach(
            ["C_0_R_0_emg.csv", "C_1_R_0_emg.csv", "R_1_C_10.csv", "C_0_R_1_emg.csv", "C_0_R_1_imu.csv"],
            name => _scratch.Write($"s/{name}", $"{name.Length} 2\n3 4\n")
        );
        _scratch.Write(
            "s/collection_details.json",
            """{"class_map": {"0": "No_Motion", "1": "Hand_Close"}, "time": 1}"""
        );
        Assert.Equal(
            ["rest", "hand_close", "rest", "10"],
            TrialList.Read(_scratch["s"], new() { RateHz = 200 }).Trials.Select(trial => trial.Label)
        );
        Assert.Equal(
            [15, 12],
            TrialList
                .Read(_scratch["s"], new() { RateHz = 200, Repetitions = "1" })
                .Trials.Select(trial => trial.Frames[0])
        );
        Assert.Contains("--rate", Assert.Throws<InputException>(() => TrialList.Read(_scratch["s"])).Message);
    }

    [Fact]
    public void A_list_may_mix_formats_and_units_and_leave_the_rate_to_its_files()
    {
        _scratch.Write("a.csv", "time,a (V),b (V)\n0,0.001,0.002\n0.001,0.003,0.004\n");
        _scratch.Write("d.csv", Discover);
        TrialList list = TrialList.Read(_scratch.Write("list.csv", "file,label\nd.csv,one\na.csv,two\n"));
        Assert.Equal((1000, Unit.Millivolt), (list.Layout.RateHz, list.Unit));
        Assert.Equal([1, 2, 3, 4], list.Trials[1].Frames.Select(sample => MathF.Round(sample, 5)));
    }

    [Fact]
    public void A_list_whose_files_order_their_channels_differently_is_refused_until_they_are_named()
    {
        _scratch.Write("a.csv", "flexor,extensor\n1,2\n");
        _scratch.Write("b.csv", "Extensor,flexor\n2,1\n");
        string list = _scratch.Write("list.csv", "file,label,rate_hz\na.csv,one,200\nb.csv,two,200\n");
        Assert.Contains("b.csv has its channels in another order", Samples.Refusal(list));
        Assert.Equal([1, 2, 1, 2], Samples.Read(list, new() { Channels = "flexor,extensor" }).Emg);
    }

    [Fact]
    public void Any_label_and_its_repetition_come_back_from_BDF()
    {
        string csv = _scratch.Write(
            "r.csv",
            "time,a,label,repetition\n0,1,Grasp: power,0\n0.005,3,badminton,4\n0.01,2,badminton,5\n"
        );
        Assert.Equal(
            [("Grasp: power", 0), ("badminton", 4), ("badminton", 5)],
            Samples.Read(_scratch.Write("r.bdf", Bdf(csv))).Cues.Select(cue => (cue?.Label, cue?.Repetition ?? -1))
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
    public void Nanovolts_are_scaled() =>
        Assert.Equal([1, 2], Samples.Read(_scratch.Write("r.csv", "a (uV),b (nV)\n1,2000\n")).Emg);

    [Theory]
    [InlineData("plain.mat")]
    [InlineData("packed.mat")]
    public void NinaPro_gives_its_labels_repetitions_glove_and_acceleration(string name)
    {
        Samples read = Samples.Read(files[name]);
        read.AssertEqualTo(
            $"file = scipy.io.loadmat('{files[name]}')\nvalues = np.hstack([file['emg'], file['acc'], file['glove']])"
        );
        Assert.Equal((200, 3, "glove2"), (read.Info.RateHz, read.Info.AccelerationAxes, read.Info.Dofs[^1]));
        Assert.Equal([new Cue("rest"), new("7", 1), new("7", 2)], read.Cues.Distinct());
    }

    [Theory]
    [InlineData("other.mat", "neither NinaPro's emg nor BioPatRec's recSession, but 'signal'")]
    [InlineData("deep.mat", "limit of 16 levels of nesting")]
    [InlineData("wide.mat", "limit of 4,096 columns")]
    public void A_MAT_file_that_cannot_be_used_says_why(string name, string cause) =>
        Assert.Contains(cause, Samples.Refusal(files[name]));

    [Fact]
    public void A_MAT_v73_file_is_refused_with_how_to_save_it_again() =>
        Assert.Contains(
            "save('copy.mat', '-v7')",
            Samples.Refusal(
                _scratch.Write(
                    "h.mat",
                    [.. Encoding.ASCII.GetBytes("MATLAB 7.3 MAT-file".PadRight(124)), 0, 2, .. "IM"u8, .. new byte[400]]
                )
            )
        );

    [Fact]
    public void A_discontinuous_EDF_marks_its_pause_and_keeps_its_labels_in_place()
    {
        Samples read = Samples.Read(_scratch.Write("d.edf", Edf()));
        Assert.Equal([1, -2, float.NaN, 3, 4], read.Emg);
        Assert.Equal([null, null, null, null, "hand_open"], read.Cues.Select(cue => cue?.Label));
        Assert.Equal((Unit.Microvolt, 200, 2), (read.Info.Unit, read.Info.RateHz, read.Notes.Count));
    }

    [Theory]
    [InlineData(236, "99999999", "promises 99999999 records, but it holds 2")]
    [InlineData(252, "9999", "limit of 4,096 signals")]
    [InlineData(252, "4000", "header is cut short")]
    [InlineData(256 + (3 * 216), "99999999", "limit of 67,108,864 bytes in a record")]
    public void A_header_that_lies_about_its_size_is_refused_without_allocating_it(int offset, string lie, string cause)
    {
        byte[] edf = Edf();
        Encoding.ASCII.GetBytes(lie).CopyTo(edf, offset);
        string path = _scratch.Write("lie.edf", edf);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(cause, Samples.Refusal(path));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Theory]
    [InlineData("edf")]
    [InlineData("bdf")]
    [InlineData("plain.mat")]
    [InlineData("packed.mat")]
    [InlineData("session.mat")]
    [InlineData("discover")]
    [InlineData("emgworks")]
    [InlineData("csv")]
    [InlineData("list")]
    [InlineData("libemg")]
    public void A_mutated_file_gives_samples_or_a_clear_error(string kind)
    {
        const string Labelled =
            "time_s,a (mV),acc:x,acc:y,acc:z,target:hand,label,repetition\n0,1,0,0,1,0,rest,\n0.005,nan,,,,1,wave,1\n0.01,3,0,1,0,1,wave,2\n";
        _scratch.Write("f/C_0_R_0.csv", Labelled);
        byte[] sound = kind switch
        {
            "edf" => Edf(),
            "bdf" => Bdf(_scratch["f/C_0_R_0.csv"]),
            "discover" => Encoding.UTF8.GetBytes(Discover),
            "emgworks" => Encoding.UTF8.GetBytes(EmgWorks.Replace("1.000000e+003", "2.000000e+003")),
            "csv" => Encoding.UTF8.GetBytes(Labelled),
            "list" =>
            [
                .. "file,label,rate_hz,unit,repetition,target:x\nC_0_R_0.csv,a,200,mV,1,0.5\nC_0_R_0.csv,,200,,2,1\n"u8,
            ],
            "libemg" =>
            [
                .. """{"class_map": {"0": "Wave"}, "C_0_R_0.csv": {"class_idx": 0, "class_name": "Wave"}}"""u8,
            ],
            _ => File.ReadAllBytes(files[kind]),
        };

        (var random, int read, int refused) = (new Random(7), 0, 0);
        for (int round = 0; round < 500; round++)
        {
            string path = _scratch.Write("f/metadata.json", Mutated(sound, random));
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception? error = Record.Exception(() =>
            {
                Samples.Read(kind == "libemg" ? _scratch["f"] : path);
                read++;
                TrialList.Read(kind == "libemg" ? _scratch["f"] : path);
            });
            Assert.True(error is null or InputException, $"round {round}: {error}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 32 << 20);
            refused += error is null ? 0 : 1;
        }

        Assert.True(read > 0 && refused > 0, $"{read} were read, and {refused} refused");
    }

    private static byte[] Mutated(byte[] sound, Random random)
    {
        List<byte> bytes = [.. sound];
        for (int edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
        {
            int at = random.Next(bytes.Count);
            switch (random.Next(8))
            {
                case 0:
                    bytes.RemoveRange(
                        at,
                        random.Next(Math.Min(random.Next(2) == 0 ? 9 : int.MaxValue, bytes.Count - at + 1))
                    );
                    break;
                case 1:
                    bytes.InsertRange(at, sound.Skip(random.Next(sound.Length)).Take(random.Next(12)));
                    break;
                default:
                    bytes[at] = (byte)(random.Next(2) == 0 ? random.Next(256) : "0019-.e,\n \0\xFF"[random.Next(12)]);
                    break;
            }
        }

        return [.. bytes];
    }

    private static byte[] Bdf(string path)
    {
        using var recording = new RecordingReader(path);
        using var bytes = new MemoryStream();
        RecordingSurvey survey = RecordingSurvey.Of(recording);
        recording.Rewind();
        Conversion.ToBdf(recording, survey, bytes);
        return bytes.ToArray();
    }

    /// <summary>EDF+D by its specification: an EMG and a slower ECG in two records, five seconds apart.</summary>
    private static byte[] Edf()
    {
        static string Fields(int width, params object[] values) =>
            string.Concat(values.Select(value => $"{value}".PadRight(width)));
        string header =
            Fields(8, 0)
            + Fields(80, "X X X X", "Startdate X X X X")
            + Fields(8, "01.01.20", "10.00.00", 1024)
            + Fields(44, "EDF+D")
            + Fields(8, 2, 0.01)
            + Fields(4, 3)
            + Fields(16, "EMG flexor", "Chest", "EDF Annotations")
            + Fields(80, "", "", "")
            + Fields(8, "uV", "mV", "")
            + Fields(8, -100, -1, -1, 100, 1, 1, -1000, -10, -32768, 1000, 10, 32767)
            + Fields(80, "", "", "")
            + Fields(8, 2, 1, 20)
            + Fields(32, "", "", "");
        static byte[] Record(short first, short second, string notes) =>
            [
                .. BitConverter.GetBytes(first),
                .. BitConverter.GetBytes(second),
                0,
                0,
                .. Encoding.ASCII.GetBytes(notes.PadRight(40, '\0')),
            ];
        return
        [
            .. Encoding.ASCII.GetBytes(header),
            .. Record(10, -20, "+0\u0014\u0014\0+5.005\u00150.005\u0014Hand open\u0014\0"),
            .. Record(30, 40, "+5\u0014\u0014\0"),
        ];
    }

    /// <summary>MAT files that SciPy has written.</summary>
    public sealed class Files : IDisposable
    {
        private readonly Scratch _scratch = new();

        public Files() =>
            Child.SciPy(
                $$"""
                import os, scipy.io
                os.chdir('{{_scratch.Folder}}')
                random = np.random.default_rng(0)
                ninapro = dict(emg=random.normal(size=(6, 2)).astype('f4'), acc=random.normal(size=(6, 3)), glove=random.integers(-9, 200, (6, 2)).astype('i2'), frequency=200,
                               restimulus=np.array([0, 7, 7, 7, 7, 0], 'u1'), rerepetition=np.c_[[0, 1, 1, 2, 2, 0]], name='text')
                scipy.io.savemat('plain.mat', ninapro)
                scipy.io.savemat('packed.mat', ninapro, do_compression=True)
                scipy.io.savemat('session.mat', dict(recSession=dict(sF=200, cT=0.01, rT=0.01, mov=np.array(['Open', 'Close'], dtype=object), tdata=random.normal(size=(4, 2, 2)))))
                scipy.io.savemat('other.mat', dict(signal=np.eye(3)))
                scipy.io.savemat('wide.mat', dict(emg=np.zeros((2, 5000))))
                deep = 1
                for _ in range(20):
                    deep = dict(inner=deep)
                scipy.io.savemat('deep.mat', dict(recSession=deep))
                """
            );

        public string this[string name] => _scratch[name];

        public void Dispose() => _scratch.Dispose();
    }
}
