using System.Text;
using ProstheticController.Recordings;

namespace ProstheticController.Tests.Recordings;

/// <summary>The smallest files that show each format.</summary>
internal static class Specimens
{
    public const string Discover = """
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

    public const string EmgWorks = """
        Label: A: EMG 1 Sampling frequency: 2.000000e+003 Number of points: 4 start: 0.000000e+000 Unit: V Domain Unit: s
        Label: B: EMG 2 Sampling frequency: 1.000000e+003 Number of points: 2 start: 0.000000e+000 Unit: V Domain Unit: s

        X[s],"A: EMG 1",X[s],"B: EMG 2"
        0,1e-5,0,5e-5
        0.0005,2e-5,0.001,6e-5
        0.001,3e-5,,
        0.0015,4e-5,,
        """;

    public static byte[] Bdf(string path)
    {
        using var recording = new RecordingReader(path);
        using var bytes = new MemoryStream();
        RecordingSurvey survey = RecordingSurvey.Of(recording);
        recording.Rewind();
        Conversion.ToBdf(recording, survey, bytes);
        return bytes.ToArray();
    }

    /// <summary>EDF+D by its specification: an EMG and a slower ECG in two records, five seconds apart.</summary>
    public static byte[] Edf()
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
}
