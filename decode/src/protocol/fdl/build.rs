//! Builds the bytes of a frame.

use super::{Control, END_DELIMITER, EXTENDED, Format, Message, Telegram, checksum};

const MAX_UNIT_BYTES: usize = 246;

impl<'a> Message<'a> {
    /// A message between the default SAPs.
    #[inline(always)]
    pub fn new(sa: u8, da: u8, control: Control, data: &'a [u8]) -> Self {
        Self { da, sa, control, dsap: None, ssap: None, data }
    }

    /// The same message between these SAPs.
    #[must_use]
    pub fn with_saps(self, ssap: Option<u8>, dsap: Option<u8>) -> Self {
        Self { ssap, dsap, ..self }
    }

    /// The response to this request: addresses and SAPs change places.
    pub fn reply<'b>(&self, control: Control, data: &'b [u8]) -> Message<'b> {
        Message::new(self.da, self.sa, control, data).with_saps(self.dsap, self.ssap)
    }

    /// The frame in its shortest format. Data that no frame can hold is cut off.
    pub fn to_bytes(&self) -> Vec<u8> {
        let address = |number: u8, sap: Option<u8>| number & !EXTENDED | if sap.is_some() { EXTENDED } else { 0 };
        let saps = self.dsap.into_iter().chain(self.ssap).map(|sap| sap & 0x3F);
        let mut body = vec![address(self.da, self.dsap), address(self.sa, self.ssap), self.control.0];
        body.extend(saps.chain(self.data.iter().copied()).take(MAX_UNIT_BYTES));
        let mut frame = match body.len() as u8 {
            3 => vec![Format::Sd1.delimiter()],
            11 => vec![Format::Sd3.delimiter()],
            length => vec![Format::Sd2.delimiter(), length, length, Format::Sd2.delimiter()],
        };
        frame.extend(&body);
        frame.extend([checksum(&body), END_DELIMITER]);
        frame
    }
}

impl Telegram<'_> {
    /// The frame as it goes on the wire.
    pub fn to_bytes(&self) -> Vec<u8> {
        match *self {
            Self::Message(message) => message.to_bytes(),
            Self::Token { da, sa } => vec![Format::Token.delimiter(), da, sa],
            Self::Ack => vec![Format::Ack.delimiter()],
        }
    }
}
