//! The ancestor of all classes.

use std::any::Any;
use std::rc::Rc;
use std::time::Duration;

use quire_protocols::object::{
    Capability, Describe, Description, Destroy, Ending, GetProperty, Observe, SetProperty,
    Unobserve,
};
use quire_protocols::{Message, decode};

use super::SendError;
use super::call::Delivery;
use super::post::{Answered, encoded};
use crate::Result;

const MOST_OBSERVERS: usize = 4096;
const MOST_PROPERTIES: usize = 256;
const LARGEST_PROPERTY: usize = 64 << 10;
const LAST_WORDS: Duration = Duration::from_secs(1);

pub(super) fn handle(name: &str, payload: &[u8], delivery: Delivery) -> Result<()> {
    let answer = match name {
        Describe::NAME => run(&delivery, payload, describe),
        Observe::NAME => run(&delivery, payload, observe),
        Unobserve::NAME => run(&delivery, payload, unobserve),
        GetProperty::NAME => run(&delivery, payload, get_property),
        SetProperty::NAME => run(&delivery, payload, set_property),
        Destroy::NAME => match run(&delivery, payload, |delivery, Destroy { key }| {
            require(delivery, Capability::Destroy, key)
        }) {
            Ok(_) => return destroy(delivery),
            refusal => refusal,
        },
        _ => Err(SendError::NotUnderstood(name.to_owned())),
    };
    delivery.finish(answer);
    Ok(())
}

fn run<M: Message>(
    delivery: &Delivery,
    payload: &[u8],
    handler: fn(&Delivery, M) -> Result<M::Reply, String>,
) -> Answered {
    let message = decode(payload)
        .map_err(|error| SendError::NotUnderstood(format!("{}: {error}", M::NAME)))?;
    encoded(&handler(delivery, message).map_err(SendError::Refused)?)
}

fn require(delivery: &Delivery, capability: Capability, key: Option<String>) -> Result<(), String> {
    let refusal = || format!("the object lacks the capability {capability:?}");
    delivery.may(capability, key.as_deref()).then_some(()).ok_or_else(refusal)
}

fn describe(Delivery { object, .. }: &Delivery, _: Describe) -> Result<Description, String> {
    let mut description = Description::default();
    description
        .classes
        .extend(object.lineage.borrow().iter().skip(1).map(|methods| methods.class.clone()));
    description.capabilities.extend(object.capabilities.borrow().iter());
    Ok(description)
}

fn observe(delivery: &Delivery, Observe { observer, index }: Observe) -> Result<(), String> {
    unobserve(delivery, Unobserve { observer: observer.clone() })?;
    let (object, gone) = (Rc::downgrade(&delivery.object), observer.clone());
    let forget = move |_: &mut dyn Any| {
        object
            .upgrade()
            .inspect(|object| object.observers.borrow_mut().retain(|(other, _)| *other != gone));
        Ok(())
    };
    let mut observers = delivery.object.observers.borrow_mut();
    if observers.len() >= MOST_OBSERVERS {
        return Err(format!("an object can have at most {MOST_OBSERVERS} observers"));
    }
    let (index, watch) = (
        index.unwrap_or(usize::MAX).min(observers.len()),
        delivery.object.post.watch(&observer, Box::new(forget)),
    );
    observers.insert(index, (observer, watch));
    Ok(())
}

fn unobserve(delivery: &Delivery, Unobserve { observer }: Unobserve) -> Result<(), String> {
    require(delivery, Capability::Observe, None)?;
    delivery.object.observers.borrow_mut().retain(|(other, _)| *other != observer);
    Ok(())
}

fn get_property(
    delivery: &Delivery,
    GetProperty { name, key }: GetProperty,
) -> Result<serde_bytes::ByteBuf, String> {
    require(delivery, Capability::Properties, key)?;
    Ok(delivery.object.properties.borrow().get(&name).cloned().unwrap_or_default().into())
}

fn set_property(
    delivery: &Delivery,
    SetProperty { name, value, key }: SetProperty,
) -> Result<(), String> {
    require(delivery, Capability::Properties, key)?;
    let mut properties = delivery.object.properties.borrow_mut();
    if value.is_empty() {
        properties.remove(&name);
    } else if name.len() + value.len() > LARGEST_PROPERTY
        || (properties.len() >= MOST_PROPERTIES && !properties.contains_key(&name))
    {
        return Err(format!(
            "an object can have at most {MOST_PROPERTIES} properties, each of at most 64 KiB"
        ));
    } else {
        properties.insert(name, value.into_vec());
    }
    Ok(())
}

/// Ends the object when the last observer has answered, which drops this.
struct Farewell(Option<Delivery>);

impl Drop for Farewell {
    fn drop(&mut self) {
        if let Some(delivery) = self.0.take() {
            delivery.object.release();
            delivery.finish(encoded(&()));
        }
    }
}

fn destroy(delivery: Delivery) -> Result<()> {
    let (object, farewell) = (delivery.object.clone(), Rc::new(Farewell(Some(delivery))));
    let ending = Ending { object: object.address.clone() };
    object.observer_addresses().iter().try_for_each(|observer| {
        let farewell = farewell.clone();
        object.post.send(
            observer,
            &ending,
            LAST_WORDS,
            Box::new(move |_, _| {
                drop(farewell);
                Ok(())
            }),
        )
    })
}
