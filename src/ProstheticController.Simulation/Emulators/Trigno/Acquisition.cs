using System.Buffers.Binary;
using System.Diagnostics;
using System.Net.Sockets;

namespace ProstheticController.Simulation.Emulators.Trigno;

/// <summary>The data of an emulated base, from a START until it stops.</summary>
internal sealed class Acquisition(EmulatedEmg emg, BaseStation station, UtilitySettings settings, PortBlock ports)
{
    private const int MotionRowsPerFrame = 2;

    /// <summary>Bounds a turn, so that commands are still answered when the signal runs faster than life.</summary>
    private const int MostFramesAtOnce = 64;

    private readonly long _startedAt = Stopwatch.GetTimestamp();
    private readonly Random _splits = new(Seed: 1);
    private long _rows;

    private (int Emg, int Motion, int MotionColumns) Layout => station.IsOld ? (1, 2, 3) : (3, 4, 9);

    /// <summary>In compatibility the rate is 2000 or 1111 Hz, whatever the signal's own.</summary>
    public double RateHz => IsResampled ? RowsPerFrame / BaseStation.UsualFrameS : station.RateHz;

    private bool IsResampled => settings.IsCompatible && !station.IsOld;

    private int RowsPerFrame =>
        !IsResampled ? station.RowsPerFrame
        : settings.Upsamples ? 27
        : 15;

    public void SendWhatIsDue(TrignoFault fault)
    {
        double due = emg.FramesSince(_startedAt) * RateHz / emg.Layout.RateHz;
        for (int i = 0; i < MostFramesAtOnce && _rows + RowsPerFrame <= due; i++)
        {
            _rows += RowsPerFrame;
            if (fault == TrignoFault.Frozen)
            {
                continue;
            }

            float[] rows = EmgRows();
            Send(Layout.Emg, fault == TrignoFault.Zeros ? new float[rows.Length] : rows);
            Send(Layout.Motion, MotionRows());

            // As on a real base, the port for the other kind of sensor flows too.
            Send(station.IsOld ? 3 : 1, new float[rows.Length]);
        }
    }

    private float[] EmgRows()
    {
        float[] rows = new float[RowsPerFrame * BaseStation.Columns];
        float[] frame = new float[emg.Layout.Channels];
        for (int row = 0; row < rows.Length; row += BaseStation.Columns)
        {
            emg.Next(frame, voltsPerUnit: 1);
            foreach ((int channel, float volts) in frame.Index())
            {
                rows[row + station.ColumnOf(channel)] = volts;
            }
        }

        return rows;
    }

    /// <summary>Each sensor lies still, tilted by as many degrees as its slot's number, so that they can be told apart.</summary>
    private float[] MotionRows()
    {
        float[] row = new float[BaseStation.Columns * Layout.MotionColumns];
        foreach ((int channel, int slot) in station.Slots.Index())
        {
            int x = station.ColumnOf(channel) * Layout.MotionColumns;
            (row[x], row[x + 2]) = MathF.SinCos(float.DegreesToRadians(slot));
        }

        return [.. Enumerable.Repeat(row, MotionRowsPerFrame).SelectMany(each => each)];
    }

    /// <summary>In two pieces, cut anywhere, as TCP is free to do.</summary>
    private void Send(int offset, float[] values)
    {
        byte[] bytes = new byte[values.Length * sizeof(float)];
        foreach ((int index, float value) in values.Index())
        {
            Span<byte> place = bytes.AsSpan(index * sizeof(float), sizeof(float));
            BinaryPrimitives.WriteSingleLittleEndian(place, value);
            if (settings.IsBigEndian)
            {
                place.Reverse();
            }
        }

        foreach (Socket client in ports.ClientsOf(offset))
        {
            int cut = _splits.Next(1, bytes.Length);
            ports.Send(client, bytes.AsSpan(..cut));
            ports.Send(client, bytes.AsSpan(cut..));
        }
    }
}
