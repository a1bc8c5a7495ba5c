using System.Numerics;

namespace ProstheticController.Signals;

/// <summary>Tells a 50 Hz grid from a 60 Hz one by the hum in recordings.</summary>
public static class MainsFinder
{
    /// <summary>How far, in power, a line must stand above its neighbours to count as hum.</summary>
    private const double Prominence = 2;
    private const double NeighbourHz = 3;

    /// <summary>Returns 50 or 60, or null when neither hums.</summary>
    /// <param name="recordings">Raw frames, one after another.</param>
    public static double? Find(IEnumerable<float[]> recordings, SensorLayout layout)
    {
        double[] grids = [50, 60];
        double[,] logProminence = new double[grids.Length, layout.Channels];
        int seconds = 0;
        int length = layout.FramesIn(1000) * layout.Channels;
        (Complex[] Below, Complex[] At, Complex[] Above)[] probes =
        [
            .. grids.Select(hz =>
                (Probe(hz - NeighbourHz, layout), Probe(hz, layout), Probe(hz + NeighbourHz, layout))
            ),
        ];

        foreach (float[] second in recordings.SelectMany(frames => frames.Chunk(length)))
        {
            if (second.Length < length || second.Any(FrontEnd.IsLost))
            {
                continue;
            }

            seconds++;
            for (int grid = 0; grid < grids.Length; grid++)
            {
                for (int channel = 0; channel < layout.Channels; channel++)
                {
                    double around =
                        LogPower(second, channel, probes[grid].Below) + LogPower(second, channel, probes[grid].Above);
                    logProminence[grid, channel] += LogPower(second, channel, probes[grid].At) - (around / 2);
                }
            }
        }

        double[] strongest =
        [
            .. grids.Select((_, grid) => Enumerable.Range(0, layout.Channels).Max(c => logProminence[grid, c])),
        ];
        int best = strongest[1] > strongest[0] ? 1 : 0;
        return strongest[best] > seconds * Math.Log(Prominence) ? grids[best] : null;
    }

    /// <summary>One second of a tone under a Hann taper.</summary>
    private static Complex[] Probe(double hz, SensorLayout layout)
    {
        int frames = layout.FramesIn(1000);
        return
        [
            .. Enumerable
                .Range(0, frames)
                .Select(at =>
                    Complex.FromPolarCoordinates(
                        1 - Math.Cos(Math.Tau * at / frames),
                        Math.Tau * hz * at / layout.RateHz
                    )
                ),
        ];
    }

    private static double LogPower(float[] frames, int channel, Complex[] probe)
    {
        int channels = frames.Length / probe.Length;
        Complex sum = 0;
        for (int at = 0; at < probe.Length; at++)
        {
            sum += probe[at] * (frames[(at * channels) + channel] - frames[channel]);
        }

        return 2 * Math.Log(sum.Magnitude + 1e-30);
    }
}
