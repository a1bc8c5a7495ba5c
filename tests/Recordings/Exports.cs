namespace ProstheticController.Tests.Recordings;

/// <summary>The same two electrodes at 1000 Hz, as each program would save them.</summary>
internal static class Exports
{
    public const int Rows = 60;

    public static double[] A { get; } = Logs.Emg(1, rows: Rows);

    public static double[] B { get; } = Logs.Emg(2, rows: Rows);

    public static string Of(string program) =>
        program switch
        {
            "opensignals" => """
                # OpenSignals Text File Format
                # {"b": {"position": 1, "sampling rate": 1000, "column": ["nSeq", "DI", "CH1"], "sensor": ["EMG"]}, "a": {"position": 0, "sampling rate": 1000, "column": ["nSeq", "I1", "A1", "A2"], "sensor": ["ECG", "EMGBITREV"]}}
                # EndOfHeader

                """ + Lines(at => $"{at % 16}\t1\t{A[^(at + 1)]}\t{A[at]}\t{at}\t0\t{B[at]}\t"),
            "openbci 4" =>
                "%OpenBCI Raw EEG Data\n%Number of channels = 2\n%Sample Rate = 1000.0 Hz\n%First Column = SampleIndex\n"
                    + Lines(at =>
                        $"{at}, {A[at]}, {B[at]}, 0.01, 0.02, 0.99, 10:00:00.{at:000}, {1_600_000_000_000 + at}"
                    ),
            "openbci 6" =>
                "%OpenBCI Raw EXG Data\n%Number of channels = 2\n%Sample Rate = 1000 Hz\nSample Index, EXG Channel 0, EXG Channel 1, Analog Channel 0, Timestamp\n"
                    + Lines(at => $"{at}, {A[at]}, {B[at]}, {B[^(at + 1)]}, {1_600_000_000 + (at * 1e-5):F5}"),
            "noraxon" => """
                "type";"begin_time";"frequency";"count";"last_name";"first_name";"born"
                "record";"0,00000";"1000";"60";"Surname";"Forename";"1971-02-03"

                "time";"Activity";"Marker";"Flexor (uV)";"Extensor (uV)";"Elbow (deg)"

                """ + Lines(at => $"0,{at:000};{(at == 0 ? "Grip" : "")};;{A[at]},0;{B[at]},0;{B[^(at + 1)]},5"),
            "vicon" =>
                "Events\n100\nSubject,Context,Name,Time (s)\nForename Surname,Left,Strike,1.5\n\nDevices\n1000\n,,Plate,Myon EMG - Voltage,\nFrame,Sub Frame,Pin,Flexor,Extensor\n,,V,V,V\n"
                    + Lines(at => $"{1 + (at / 10)},{at % 10},{B[^(at + 1)]},{A[at]},{B[at]}")
                    + "\nTrajectories\n100\n,,Surname:Wrist\nFrame,Sub Frame,X\n,,mm\n1,0,55\n",
            "discover 1.4" =>
                "Application:, Trigno Discover (1.4.2)\nInner (1), , Outer (2), Box (3),\nsensor mode: 5, , sensor mode: 4, sensor mode: 9\nEMG 1 (1000Hz), GYRO X (148Hz), EMG 1 (1000Hz), Analog I (4444Hz),\n"
                    + Lines(at => $"{A[at]}, {(at < 9 ? "0.5" : "")}, {B[at]}, 0.13")
                    + ", , , 0.14\n",
            "discover 2.1" =>
                "Application:, Trigno Discover (2.1.0)\nInner (1), , Outer (2)\nEMG 1 Time Series (s), EMG 1 (mV), EMG 1 Time Series (s), EMG 1 (mV)\n, 1000 Hz, , 1000 Hz\n, 0.001 s, , 0.001 s, , Type, Name, Label, Time (s)\n"
                    + Lines(at =>
                        $"{at / 1000.0}, {A[at]}, {at / 1000.0}, {B[at]}, {(at == 1 ? ", Event, Grip, 1, 0.5" : "")}"
                    ),
            "comments" =>
                "# Patient: Forename Surname\n# Accelerometer sampling rate: 50 Hz\n# Sampling Rate (Hz):= 1000.00\n# Units: mV\n# ch1,ch2\n"
                    + Lines(Plain),
            "keys" => "Name,Forename Surname\nBorn,1971-02-03\nFrequency,1 kHz\n" + Lines(Plain),
            "numbers first" => "2,60,16\n1000 Hz\nflexor,extensor\n" + Lines(Plain),
            "monitor" => "10:00:00.000 -> Starting\n"
                + Lines(at => $"10:00:0{at / 30}.000 -> millis:{2000 + at + (at / 30)},a:{A[at]},b:{B[at]}"),
            _ => throw new ArgumentOutOfRangeException(nameof(program)),
        };

    private static string Plain(int at) => $"{A[at]},{B[at]}";

    private static string Lines(Func<int, string> line) => Logs.Lines(line, Rows);
}
