using System.IO.Ports;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using SwarmActors.Core.Labs;

namespace SwarmActors.Gateways.Radio;

/// <summary>
/// A serial port, 8N1 or 8N2, with no flow control. Outside Windows, <see cref="SerialPort"/> hands each write to a thread
/// that looks for work once a millisecond, and can hang on closing after a write has failed. So there it sets the port up
/// and reads, and writes go straight to the device.
/// </summary>
public sealed class SerialPortLine : ISerialLine
{
    private static readonly TimeSpan CloseTimeout = TimeSpan.FromSeconds(0.5);

    private readonly SerialPort _port;
    private readonly SafeFileHandle? _device;
    private Task _writing = Task.CompletedTask;

    private SerialPortLine(SerialPort port, SafeFileHandle? device)
    {
        _port = port;
        _device = device;
    }

    /// <param name="readTimeout">How long a read waits.</param>
    /// <exception cref="DeviceException">With the cause and the remedy.</exception>
    public static SerialPortLine Open(RadioSpec radio, TimeSpan readTimeout)
    {
        // This must come first, since opening the port makes it exclusive.
        var device = OperatingSystem.IsWindows()
            ? null
            : Posix.OpenTerminal(radio.Port) ?? throw OpenFailure(radio, Marshal.GetLastPInvokeError());
        var port = new SerialPort(radio.Port, radio.Baud, Parity.None, 8, radio.StopBits == 2 ? StopBits.Two : StopBits.One)
        {
            ReadTimeout = (int)readTimeout.TotalMilliseconds,
        };
        try
        {
            port.Open();
            port.DiscardInBuffer();
            return new SerialPortLine(port, device);
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentException or InvalidOperationException)
        {
            device?.Dispose();
            port.Dispose();
            throw OpenFailure(
                radio,
                !OperatingSystem.IsWindows() ? 0
                    : error is UnauthorizedAccessException ? Posix.Busy
                    : Posix.NoSuchFile
            );
        }
    }

    /// <param name="error">The C library's errno.</param>
    public static DeviceException OpenFailure(RadioSpec radio, int error) =>
        new(
            $"the radio's port {radio.Port} "
                + error switch
                {
                    Posix.NoSuchFile => $"does not exist. Plug the radio in, or correct radio.port.{DescribeAvailablePorts()}",
                    Posix.Denied or Posix.NotPermitted =>
                        "may not be opened by this user. Join its group, usually with `sudo usermod -aG dialout $USER`, and log in again.",
                    Posix.Busy => "is in use. Close the program that has it, such as XCTU or another swarm.",
                    _ =>
                        $"is not a serial port that can run at {radio.Baud} baud. Correct radio.port or radio.baud.{DescribeAvailablePorts()}",
                }
        );

    public int Read(byte[] buffer)
    {
        try
        {
            return _port.Read(buffer, 0, buffer.Length);
        }
        catch (TimeoutException)
        {
            return 0;
        }
        catch (Exception error)
            when (error is InvalidOperationException or OperationCanceledException or UnauthorizedAccessException)
        {
            throw new IOException("the device was removed", error);
        }
    }

    public void Write(byte[] bytes)
    {
        try
        {
            if (_device is null ? _writing.IsFaulted : !Posix.Write(_device, bytes))
                throw new IOException("the device accepts no more bytes");
            if (_device is null)
                _writing = _port.BaseStream.WriteAsync(bytes, 0, bytes.Length);
        }
        catch (Exception error) when (error is InvalidOperationException or UnauthorizedAccessException)
        {
            throw new IOException("the device was removed", error);
        }
    }

    // A driver whose device is gone may never return from closing, so a background thread does it, and is abandoned if it
    // hangs.
    public void Dispose()
    {
        var closing = new Thread(Close) { IsBackground = true, Name = "closing the radio" };
        closing.Start();
        closing.Join(CloseTimeout);
    }

    private static string DescribeAvailablePorts() =>
        SerialPort.GetPortNames().Where(name => !name.StartsWith("/dev/ttyS", StringComparison.Ordinal)).Order().ToList()
            is [_, ..] names
            ? $" This computer has {string.Join(", ", names)}."
            : "";

    private void Close()
    {
        try
        {
            _port.Dispose();
        }
        catch (Exception error) when (error is IOException or InvalidOperationException or UnauthorizedAccessException)
        {
            // It is gone already.
        }

        _device?.Dispose();
    }
}
