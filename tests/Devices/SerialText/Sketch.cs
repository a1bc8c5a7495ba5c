using System.Text;
using Microsoft.Extensions.Time.Testing;

namespace ProstheticController.Tests.Devices.SerialText;

/// <summary>A board behind an adapter that hands its bytes over every 16 ms, on a virtual clock.</summary>
internal sealed class Sketch
{
    private static readonly TimeSpan PacketPeriod = TimeSpan.FromMilliseconds(16);

    private double _owedLines;
    private int _printed;

    public FakeTimeProvider Time { get; } = new();

    public double RateHz { get; set; } = 100;

    /// <summary>Makes each line from its number.</summary>
    public Func<int, string> Line { get; set; } = number => $"{100 + (number % 7)},300";

    public ReadOnlySpan<byte> Read(TimeSpan timeout)
    {
        var text = new StringBuilder();
        for (TimeSpan waited = default; text.Length == 0 && waited < timeout; waited += PacketPeriod)
        {
            Time.Advance(PacketPeriod);
            for (_owedLines += RateHz * PacketPeriod.TotalSeconds; _owedLines >= 1; _owedLines--)
            {
                text.Append(Line(_printed++)).Append("\r\n");
            }
        }

        return Encoding.UTF8.GetBytes(text.ToString());
    }
}
