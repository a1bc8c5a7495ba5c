using System.Text;
using ProstheticController.Recordings;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Recordings;

public sealed class MutatedFileTests(MatFiles files) : IClassFixture<MatFiles>, IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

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
    [InlineData("wfdb")]
    [InlineData("lone.mat")]
    [InlineData("emgworks.mat")]
    [InlineData("hdf.mat")]
    [InlineData("hdf-session.mat")]
    [InlineData("opensignals")]
    [InlineData("openbci 4")]
    [InlineData("noraxon")]
    [InlineData("vicon")]
    [InlineData("discover 1.4")]
    [InlineData("discover 2.1")]
    [InlineData("comments")]
    [InlineData("monitor")]
    public void A_mutated_file_gives_samples_or_a_clear_error(string kind)
    {
        const string Labelled =
            "time_s,a (mV),acc:x,acc:y,acc:z,target:hand,label,repetition\n0,1,0,0,1,0,rest,\n0.005,nan,,,,1,wave,1\n0.01,3,0,1,0,1,wave,2\n";
        _scratch.Write("f/C_0_R_0.csv", Labelled);
        _scratch.Write("f/walk.dat", WfdbTests.Dat());
        byte[] sound = kind switch
        {
            "edf" => Specimens.Edf(),
            "bdf" => Specimens.Bdf(_scratch["f/C_0_R_0.csv"]),
            "discover" => Encoding.UTF8.GetBytes(Specimens.Discover),
            "emgworks" => Encoding.UTF8.GetBytes(Specimens.EmgWorks.Replace("1.000000e+003", "2.000000e+003")),
            "csv" => Encoding.UTF8.GetBytes(Labelled),
            "list" =>
            [
                .. "file,label,rate_hz,unit,repetition,target:x\nC_0_R_0.csv,a,200,mV,1,0.5\nC_0_R_0.csv,,200,,2,1\n"u8,
            ],
            "libemg" =>
            [
                .. """{"class_map": {"0": "Wave"}, "C_0_R_0.csv": {"class_idx": 0, "class_name": "Wave"}}"""u8,
            ],
            "wfdb" => Encoding.UTF8.GetBytes(WfdbTests.Header),
            [.., '.', 'm', 'a', 't'] => File.ReadAllBytes(files[kind]),
            _ => Encoding.UTF8.GetBytes(Exports.Of(kind)),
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

            long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.True(allocated < 32 << 20, $"round {round}: {allocated} bytes");
            refused += error is null ? 0 : 1;
        }

        Assert.True(read > 0 && refused > 0, $"{read} were read, and {refused} refused");
    }

    internal static byte[] Mutated(byte[] sound, Random random)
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
}
