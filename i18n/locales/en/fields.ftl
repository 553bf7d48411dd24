### A label and a plain explanation for each field of the registry.

## The frame as a whole

field-no = Number
    .help = The frame's place in the recording, from 1.
field-time = Time
    .help = From the start of the first frame to the start of this one.
field-time_ns = Time in nanoseconds
    .help = The same as a plain number. Without a baud rate it is missing.
field-time_bits = Time in bit times
    .help = The same on the bus's own clock.
field-delta = Time since the last frame
    .help = From the start of the frame before it in the recording.
field-len = Length
    .help = How many bytes the frame has.
field-hex = Bytes
    .help = All bytes of the frame, damaged or not.
field-kind = Kind
    .help = What the frame is. A service means both directions; add .req or .res for one.
field-service = Service
    .help = The service, also for an acknowledge or a refusal, which take it from their request.
field-addr = Either address
    .help = The source or the destination.
field-changed = Changed data
    .help = Cyclic data that differs from the last for this slave and direction, or is the first.
field-problem = Problem
    .help = The table marks the frame: damaged, a retry, a refusal, a fault in a diagnosis, a drop-out, a station that stays silent, or a gap in the capture.

## Damage

field-damage = Damaged frame
    .help = The bytes break the rules of FDL, so no station has acted on them. Noise, a missing terminator or two stations with one address are the usual causes.
field-error = Reason
    .help = The first rule that the frame breaks.
field-damage-bytes = Offending bytes
    .help = The bytes that break the rule. With a wrong checksum, the flipped bit can be in any byte that it covers.
field-damage-da = Apparent destination
    .help = What stands in the place of the destination address. It may be the damaged byte.
field-damage-sa = Apparent source
    .help = What stands in the place of the source address. It may be the damaged byte.
field-damage-fc = Apparent control byte
    .help = What stands in the place of the frame control byte. It may be the damaged byte.

## FDL

field-fdl = FDL frame
    .help = The envelope of the data link layer: who sends to whom, and how.
field-format = Format
    .help = The first byte tells which of the five frame formats follows.
field-fdl-length = Length (LE)
    .help = Bytes from the destination address to the end of the data. It is sent twice.
field-fdl-empty_sd2 = SD2 without data
    .help = The standard demands at least one data byte. Some slaves send none, and masters accept it.
field-fdl-second_delimiter = Second delimiter
    .help = An SD2 frame repeats its first byte after the length.
field-da = Destination
    .help = The station that the frame is for; 127 means all. An acknowledge has no address and takes it from the request.
field-sa = Source
    .help = The station that sends the frame. An acknowledge has no address and takes it from the request.
field-fc = Frame control (FC)
    .help = Says whether this is a request or a response, and which one.
field-fc-request = Request
    .help = Set in a request, clear in a response.
field-fc-fcb = Frame count bit (FCB)
    .help = Flips with each new request to a station and stays the same in a retry.
field-fc-fcv = Count valid (FCV)
    .help = Tells the receiver to check the frame count bit. It is clear on first contact.
field-fc-function = Function
    .help = What the request asks of the receiver.
field-fc-station_type = Station type
    .help = What the responder says that it is.
field-fc-status = Status
    .help = How the responder dealt with the request.
field-fdl-da_segment = Destination segment
    .help = The bus segment of the destination, for networks joined by bridges.
field-fdl-sa_segment = Source segment
    .help = The bus segment of the source, for networks joined by bridges.
field-dsap = Destination SAP
    .help = The service access point at the receiver. In a DP request it selects the service; cyclic data has none.
field-ssap = Source SAP
    .help = The service access point at the sender. In a DP response it names the service.
field-data = Data
    .help = The bytes after the addresses and SAPs.
field-fdl-fcs = Checksum (FCS)
    .help = The sum of the bytes from the destination address to the end of the data, modulo 256.
field-fdl-end = End delimiter
    .help = Always 16 in hex.

## The conversation

field-conversation = In the conversation
    .help = What follows from the frames around this one, and what the capture noted.
field-request = Answers frame
    .help = The request that this frame answers.
field-reply_bits = Reply time
    .help = From the end of the request to the start of this reply (Tsdr).
field-retry = Retry
    .help = The master repeats its request, because the reply was missing or damaged.
field-first_contact = First contact
    .help = The master has not reached this station yet, or has given up on it, and tries once without retries.
field-drop_out = Drop-out
    .help = The master has given up on a slave that was exchanging data, and starts it afresh. The cause is in the frames just before.
field-still_silent = Still no answer
    .help = The station has not answered the last first contact either. It is off, unplugged, or at another address.
field-capture-line_error = Parity or framing error
    .help = The receiver that made the capture saw a bad character in this frame.
field-capture-estimated_time = Estimated time
    .help = The adapter could not time this frame exactly.
field-capture-lost_before = Frames lost before
    .help = The capture missed frames just before this one. The bus is not at fault.
field-capture-trigger = Fired the trigger
    .help = This frame met the condition that the capture waited for.

## Any service

field-malformed = Does not fit the service
    .help = The frame is intact, but these bytes are too few or too many for its service.
field-reserved = Reserved bits
    .help = Bits that the standard leaves unused and that are set here.
field-other = Not DP-V0
    .help = A valid FDL frame that carries none of the DP-V0 services. Other protocols may share the bus.
field-other-protocol = Seems to be
    .help = A guess from the SAPs and the first bytes.

## Cyclic data

field-dx = Data_Exchange
    .help = The cyclic exchange: the master sends outputs and the slave answers with its inputs.
field-dx-diag_waiting = Diagnosis waiting
    .help = The slave answers with high priority to make the master fetch a new diagnosis.
field-dx-outputs = Output bytes
    .help = How many bytes go from the master to the process.
field-dx-inputs = Input bytes
    .help = How many bytes come from the process to the master.
field-dx-output = Output
    .help = One output byte, as binary, hex, decimal and ASCII.
field-dx-input = Input
    .help = One input byte, as binary, hex, decimal and ASCII.
field-rd_inp = Rd_Inp
    .help = A master looks at a slave's inputs without owning it.
field-rd_outp = Rd_Outp
    .help = A master looks at a slave's outputs without owning it.

## Slave_Diag

field-diag = Slave_Diag
    .help = The slave's own report of its state and its faults.
field-diag-left_over = Fault from before the capture
    .help = This is the slave's first diagnosis here, so its fault is left from a start-up that the recording does not hold. The next diagnosis counts.
field-diag-status1 = Status 1
    .help = Why the slave is not ready, if it is not.
field-diag-station_non_existent = Station_Non_Existent
    .help = The master cannot reach the slave. A slave itself sends 0.
field-diag-station_not_ready = Station_Not_Ready
    .help = The slave is not ready for data exchange yet. Normal for a few polls during start-up.
field-diag-cfg_fault = Cfg_Fault
    .help = The slave has rejected Chk_Cfg: the modules in the master's project are not those in the device.
field-diag-ext_diag = Ext_Diag
    .help = The device reports a fault, which the blocks below describe. When it is clear, they are status only.
field-diag-not_supported = Not_Supported
    .help = The master asked for something that the slave lacks, such as Sync or Freeze.
field-diag-invalid_slave_response = Invalid_Slave_Response
    .help = The master got a reply that made no sense. A slave itself sends 0.
field-diag-prm_fault = Prm_Fault
    .help = The slave has rejected Set_Prm: the ident number or a user parameter is wrong.
field-diag-master_lock = Master_Lock
    .help = Another master owns the slave. A slave itself sends 0.
field-diag-status2 = Status 2
    .help = What the slave needs and which modes it is in.
field-diag-prm_req = Prm_Req
    .help = The slave waits for parameters and configuration. Normal after power-on or a watchdog time-out.
field-diag-stat_diag = Stat_Diag
    .help = The slave has no valid data, and the master keeps reading its diagnosis. Normal for a few polls during start-up.
field-diag-always_one = Always 1
    .help = Every DP slave sets this bit.
field-diag-wd_on = WD_On
    .help = The watchdog runs: the outputs go safe if the master falls silent.
field-diag-freeze_mode = Freeze_Mode
    .help = The inputs are held at their values of the last Freeze.
field-diag-sync_mode = Sync_Mode
    .help = The outputs change only with the next Sync.
field-diag-deactivated = Deactivated
    .help = The master has taken the slave out of its cycle. A slave itself sends 0.
field-diag-status3 = Status 3
    .help = Whether the diagnosis is complete.
field-diag-ext_diag_overflow = Ext_Diag_Overflow
    .help = The slave has more to report than fits into the frame.
field-diag-master = Owning master
    .help = The master that has parameterised the slave.
field-diag-ident = Ident number
    .help = The device type. It must match the one in the master's project and in the GSD file.
field-diag-device = Device block
    .help = Vendor data about the whole device. Its manual or GSD file gives the meaning.
field-diag-block_length = Block length
    .help = Bytes in the block, its header included.
field-diag-device-byte = Byte
    .help = One byte of the vendor's data. A GSD file counts diagnosis bits from bit 0 of byte 0.
field-diag-identifier = Identifier block
    .help = A bit for each module that has something to report.
field-diag-module = Module with a diagnosis
    .help = The module's place in the configuration, from 0.
field-diag-channel = Channel block
    .help = The fault of one input or output.
field-diag-channel-module = Module
    .help = The place of the channel's module in the configuration, from 0.
field-diag-channel-direction = Direction
    .help = Whether the channel is an input or an output.
field-diag-channel-number = Channel
    .help = The channel within its module, from 0.
field-diag-channel-width = Width
    .help = How much data the channel has.
field-diag-channel-error = Fault
    .help = What is wrong with the channel. Codes 16 to 31 are the vendor's, and the GSD file names them.
field-diag-revision = Revision
    .help = The device's revision number.

## Set_Prm

field-prm = Set_Prm
    .help = The master claims the slave and sets it up. The acknowledge only confirms receipt; the next diagnosis gives the verdict.
field-prm-status = Station status
    .help = What the master wants of the slave.
field-prm-access = Access
    .help = What Lock_Req and Unlock_Req say together.
field-prm-lock_req = Lock_Req
    .help = The master locks the slave against other masters.
field-prm-unlock_req = Unlock_Req
    .help = The master releases the slave, often just before it starts it again. It wins over Lock_Req.
field-prm-sync_req = Sync_Req
    .help = The slave must be able to obey Sync.
field-prm-freeze_req = Freeze_Req
    .help = The slave must be able to obey Freeze.
field-prm-wd_on = WD_On
    .help = Switches the watchdog on. Without it, the outputs keep their values when the master fails.
field-prm-watchdog_ms = Watchdog time
    .help = After this long without its master the slave makes its outputs safe: the two factors times 10 ms, or times 1 ms with DPV1_Enable and WD_Base_1ms.
field-prm-other_watchdog_ms = Watchdog time, other reading
    .help = Only the GSD file tells whether bit 2 of the first user byte is WD_Base_1ms. This is the time if the guess above is wrong.
field-prm-wd_fact_1 = WD_Fact_1
    .help = The first factor of the watchdog time.
field-prm-wd_fact_2 = WD_Fact_2
    .help = The second factor of the watchdog time.
field-prm-min_tsdr = min Tsdr
    .help = The slave waits at least this long before it answers; 0 keeps the present value.
field-prm-ident = Ident number
    .help = The device type that the master expects. Any other slave answers with Prm_Fault.
field-prm-groups = Groups
    .help = The groups that the slave belongs to for Global_Control, a bit each.
field-prm-group = Group
    .help = One group of the slave, 1 to 8.
field-prm-user = User parameters
    .help = The device's own settings. Its GSD file gives the meaning.
field-prm-user-byte = Byte
    .help = One byte of the parameters, as binary, hex, decimal and ASCII.
field-prm-dpv1 = If the slave is DP-V1
    .help = A DP-V1 slave reads its first three user bytes like this. The frame does not tell whether the slave is one.
field-prm-dpv1-enable = DPV1_Enable
    .help = Opens the acyclic connection to this master.
field-prm-dpv1-fail_safe = Fail_Safe
    .help = In Clear the master sends no outputs at all instead of zeros.
field-prm-dpv1-publisher = Publisher_Enable
    .help = The slave sends its inputs to all, for other slaves to use.
field-prm-dpv1-wd_base_1ms = WD_Base_1ms
    .help = The watchdog factors count 1 ms instead of 10 ms.
field-prm-dpv1-pull_plug_alarm = Pull and plug alarm
    .help = The slave may report that a module was pulled or plugged.
field-prm-dpv1-process_alarm = Process alarm
    .help = The slave may report an event in the process, such as a passed limit.
field-prm-dpv1-diagnostic_alarm = Diagnostic alarm
    .help = The slave may report a fault as an alarm.
field-prm-dpv1-vendor_alarm = Vendor alarm
    .help = The slave may send alarms that its vendor defines.
field-prm-dpv1-status_alarm = Status alarm
    .help = The slave may report that a module has changed its state.
field-prm-dpv1-update_alarm = Update alarm
    .help = The slave may report that someone has changed a parameter.
field-prm-dpv1-check_cfg_mode = Check_Cfg_Mode
    .help = The slave may tolerate a configuration that differs from its own.
field-prm-dpv1-prm_cmd = PrmCmd
    .help = The parameters hold a command for a redundant slave.
field-prm-dpv1-isom_req = IsoM_Req
    .help = The slave is to run in step with the bus clock.
field-prm-dpv1-prm_structure = Prm_Structure
    .help = The further parameters come in blocks with headers.
field-prm-dpv1-alarm_mode = Alarm_Mode
    .help = How many alarms may wait for their acknowledgement at once.
field-ext_prm = Set_Ext_Prm
    .help = Further parameters that do not fit into Set_Prm.

## Chk_Cfg and Get_Cfg

field-cfg = Configuration
    .help = The slave's modules: in Chk_Cfg as the master expects them, in Get_Cfg as the slave has them.
field-cfg-modules = Modules
    .help = How many identifiers there are. One physical module can take several.
field-cfg-inputs = Input bytes in all
    .help = The size of each Data_Exchange response.
field-cfg-outputs = Output bytes in all
    .help = The size of each Data_Exchange request.
field-cfg-module = Module
    .help = One identifier, counted from 0. The cyclic data holds the modules' bytes in this order.
field-cfg-module-special = Special format
    .help = The lengths stand in bytes of their own, and vendor bytes may follow.
field-cfg-module-empty = No cyclic data
    .help = An empty slot, or a module without inputs and outputs.
field-cfg-module-inputs = Input bytes
    .help = The module's share of the inputs.
field-cfg-module-outputs = Output bytes
    .help = The module's share of the outputs.
field-cfg-module-count = Count
    .help = How many bytes or words. The bits hold one less.
field-cfg-module-unit = Unit
    .help = Whether the count is of bytes or of two-byte words.
field-cfg-module-consistent = Consistent
    .help = All of the module's data is read or written in one piece.
field-cfg-module-vendor = Vendor bytes
    .help = Bytes by which the vendor tells its modules apart.
field-cfg-module-unchecked = Vendor bytes unchecked
    .help = No vendor bytes follow, and the slave is not to check them.

## Global_Control

field-gc = Global_Control
    .help = A command from a master to many of its slaves at once. With no bit set it announces that the master is in Operate.
field-gc-command = Command
    .help = What the slaves are to do.
field-gc-clear_data = Clear_Data
    .help = All outputs go safe. Normal during start-up and while the controller is stopped.
field-gc-unfreeze = Unfreeze
    .help = The inputs follow the process again. It wins over Freeze.
field-gc-freeze = Freeze
    .help = The slaves sample their inputs now and hold them.
field-gc-unsync = Unsync
    .help = The outputs follow the master again. It wins over Sync.
field-gc-sync = Sync
    .help = The slaves set their outputs now and hold them.
field-gc-groups = Groups
    .help = The groups that are meant, a bit each; 0 means all slaves.
field-gc-group = Group
    .help = One group that is meant, 1 to 8.

## Set_Slave_Add

field-ssa = Set_Slave_Add
    .help = Gives a slave a new address. It is accepted only before the slave has parameters.
field-ssa-new_address = New address
    .help = The address that the slave is to take, 0 to 125.
field-ssa-ident = Ident number
    .help = Only a device of this type obeys.
field-ssa-no_add_chg = No_Add_Chg
    .help = Forbids later changes of the address.
field-ssa-vendor = Vendor data
    .help = Further bytes for the slave to store.

## Master-master

field-mm = Master-master
    .help = An engineering tool reads or changes a class 1 master.
field-mm-function = Function
    .help = What is asked. Any other code in a response is an error, on which the sources disagree.
field-mm-identifier = Subject
    .help = Whose diagnosis is meant: one slave's, or the master's own.
field-mm-area = Area
    .help = Which set of the master's parameters is meant.
field-mm-timeout = Time-out
    .help = How long the master waits between the steps of the transfer.
field-mm-max_length = Largest block
    .help = The most data bytes that one step may carry.
field-mm-offset = Offset
    .help = Where in the area the data stands.
field-mm-length = Length
    .help = How many bytes are asked for.
field-mm-activate = Activate
    .help = Whether the parameter set is switched on or off.
field-mm-mode = Mode
    .help = The operating mode that the master is to enter.
field-mm-data = Data
    .help = The bytes that are transferred.

## Ident

field-ident = Ident
    .help = A station says who made it. Some controllers send the four texts in another order.
field-ident-vendor = Vendor
    .help = Who made the station.
field-ident-controller = Controller
    .help = The type of its bus controller.
field-ident-hardware = Hardware release
    .help = The version of its hardware.
field-ident-software = Software release
    .help = The version of its software.
