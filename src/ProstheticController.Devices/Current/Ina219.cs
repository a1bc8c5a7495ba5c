using ProstheticController.Control.Configuration;
using ProstheticController.Control.Feeling;
using ProstheticController.Control.Movement;

namespace ProstheticController.Devices.Current;

/// <summary>An INA219 in the supply of one joint's motor. The library's binding reads the shunt without its sign.</summary>
internal sealed class Ina219(int joint, I2cChip chip, double shuntOhms, ForceScale scale) : IDisposable
{
    public const string Section = "ina219";

    private const int Shunt = 1;
    private const double VoltsPerCount = 10e-6;

    /// <summary>The widest range, and the mean of 32 samples, which spans most of a servo's frame.</summary>
    private static readonly byte[] Configuration = [0, 0x39, 0xEF];

    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan RetryAfter = TimeSpan.FromMilliseconds(500);

    private volatile Tuple<double, TimeSpan> _read = new(double.NaN, Uptime.Now - JointFeedback.Never);
    private volatile string? _problem;
    private volatile bool _closing;
    private Thread? _reader;

    public int Joint => joint;

    /// <summary>Any thread may read it.</summary>
    public string? Problem => _problem;

    /// <summary>Touches no hardware.</summary>
    /// <exception cref="InputException">Anything in the section is wrong.</exception>
    public static Ina219[] AllIn(Settings section)
    {
        (List<Ina219> all, HashSet<(int, int)> places) = ([], []);
        foreach ((string name, Settings own) in section.Allow(Limb.Names).Sections())
        {
            own.Allow(["bus", "address", "shunt_ohms", .. ForceScale.SettingNames]);
            (int bus, int address) = (I2cChip.BusIn(own), I2cChip.AddressIn(own, usual: 0x41, 0x40, 0x4F));
            all.Add(
                places.Add((bus, address))
                    ? new(
                        Limb.Names.IndexOf(name),
                        new("INA219", bus, address),
                        own.Number("shunt_ohms", 0.001, 10) ?? 0.1,
                        ForceScale.Usual.With(own)
                    )
                    : throw own.Error("address", "is also another INA219's", "give each its own")
            );
        }

        return [.. all];
    }

    /// <exception cref="IOException">It does not answer.</exception>
    public double ReadAmps() => (short)chip.ReadWord(Shunt) * VoltsPerCount / shuntOhms;

    /// <summary>The last reading. From the first call on, a thread of its own reads the chip, since a stuck bus can block for a second.</summary>
    public JointFeedback Feel()
    {
        if (_reader is null)
        {
            (_reader = new(KeepReading) { Name = "ina219", IsBackground = true }).Start();
        }

        (double currentA, TimeSpan at) = _read;
        return scale.TellMean(currentA, Uptime.Now - at);
    }

    public void Dispose()
    {
        _closing = true;
        _reader?.Join();
        chip.Dispose();
    }

    private void KeepReading()
    {
        while (!_closing)
        {
            try
            {
                for (chip.Write(Configuration); !_closing; Thread.Sleep(Period))
                {
                    (_read, _problem) = (new(ReadAmps(), Uptime.Now), null);
                }
            }
            catch (Exception error)
            {
                _problem = error.Message;
                Thread.Sleep(RetryAfter);
            }
        }
    }
}
